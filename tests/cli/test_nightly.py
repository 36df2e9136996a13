import json
from pathlib import Path

CONFIG = "fixtures/nightly/zdb.toml"


def test_a_run_names_its_steps_and_info_tells_how_current_it_is(zeta):
    run = zeta("nightly", CONFIG)
    assert (run.status, run.err) == (0, "")
    assert "update week_20260119.mrk\n" in run.out
    assert run.out.endswith("The index has 3 titles and 2 holdings.\n")
    facts = " ".join(zeta("info", "--index", "demo-nightly").out.split())
    assert "current_to 2026-01-17T00:00:00Z" in facts
    assert "dumps dump_20260105.mrk up to 2026-01-02 changes week_20260119.mrk" in facts


def test_a_dry_run_tells_what_is_due(zeta):
    run = zeta("nightly", CONFIG, "--dry-run")
    assert (run.status, run.out.count("due  "), Path("demo-nightly").exists()) == (0, 5, False)
    assert "The index has" not in run.out


def test_quiet_prints_only_trouble_and_a_failed_step_is_status_3(zeta):
    assert zeta("nightly", CONFIG, "--quiet") == (0, "", "")
    Path("fixtures/nightly/week_20260209.mrk").write_text("=LDR  00000nas\n=001  1\n=245  00$aA\n")
    run = zeta("nightly", CONFIG, "--quiet", "--report", "report.json")
    assert (run.status, run.out) == (3, "")
    assert "[update week_20260209.mrk] there is a gap" in run.err
    report = json.loads(Path("report.json").read_text())
    assert (report["status"], report["steps"][-1]["outcome"]) == (3, "failed")
    assert "failed " in zeta("nightly", CONFIG).out
    assert zeta("nightly", CONFIG, "--allow-gap").status == 0


def test_each_failed_step_has_a_line_of_its_own(zeta):
    Path("fixtures/nightly/dump_20260105.mrk").write_text("spoilt")
    lines = zeta("nightly", CONFIG, "--quiet").err.splitlines()
    assert [line.split()[1] for line in lines] == ["[dump", "[sync]", "[changes"]


def test_rejected_records_are_status_1(zeta):
    week = Path("fixtures/nightly/week_20260119.mrk")
    week.write_text(
        week.read_text() + "\n=LDR  00000ny  a22000003n 4500\n=001  9\n=004  " + "1" * 300
    )
    run = zeta("nightly", CONFIG, "--quiet")
    assert (run.status, "demo-nightly.rejects" in run.err) == (1, True)


def test_a_misspelt_key_is_a_wrong_call(zeta):
    Path(CONFIG).write_text(Path(CONFIG).read_text().replace("checksums =", "checksum ="))
    message = f"zeta: {CONFIG}, line 6: unknown key 'checksum'; did you mean 'checksums'?\n"
    assert zeta("nightly", CONFIG) == (2, "", message)
