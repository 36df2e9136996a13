# Sourced by the other scripts. `ensure_venv EXTRA...` moves to the project's root, installs the
# project with those extras into .venv unless that is done, and puts .venv first on PATH.

ensure_venv() {
    cd "$(dirname "$0")/.." || exit
    if [ ! -x .venv/bin/pip ]; then
        "${PYTHON:-python3}" -m venv .venv || exit
    fi
    for extra in base "$@"; do
        stamp=.venv/installed-$extra
        if ! cmp -s pyproject.toml "$stamp"; then
            [ "$extra" = base ] && target=. || target=".[$extra]"
            echo "Installing $target into .venv" >&2
            .venv/bin/pip install --quiet --disable-pip-version-check --editable "$target" >&2 || exit
            cp pyproject.toml "$stamp"
        fi
    done
    PATH=$PWD/.venv/bin:$PATH
    export PATH
}
