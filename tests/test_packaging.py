"""The package works away from its checkout."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.conftest import ROOT


@pytest.mark.slow
def test_the_wheel_has_every_file_and_runs_elsewhere(tmp_path, fixtures):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, capture_output=True, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("zeta_index-*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    sources = [path for name in ("analyzers", "indexer") for path in (ROOT / name).rglob("*.*")]
    assert packed == {
        path.relative_to(ROOT).as_posix() for path in sources if path.suffix != ".pyc"
    }

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "ZETA_INDEX": "index"}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment)

    assert str(tmp_path) in python("-c", "import indexer; print(indexer.__file__)").decode()
    python("-m", "indexer", "index", "--workers=2", *fixtures.glob("*.pica3"))
    assert python("-m", "indexer", "search", "tig compact", "--format=ids") == b"810000369\n"
