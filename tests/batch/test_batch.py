"""`diverse batch` on local processes."""

import hashlib
import json
import re
import signal
from pathlib import Path

import pytest

from cli.harness import FAKES, PATIENCE_SECONDS, diverse, eventually, has_ended, marking, started
from diversecli import UsageError
from diversecli.batch.attachments import attach
from diversecli.batch.isolation import run_isolated
from diversecli.batch.local import share_cores
from diversecli.batch.paths import instance_files, listed_paths
from diversecli.batch.task import Task
from diversecli.model.options import Options
from results.stored import validate


def write_instances(folder, *names):
    """Each is a path whose first vertex has the file's name, which sets the mood of the fake problem."""
    (folder / "in").mkdir()
    for name in names:
        (folder / "in" / name).write_text(f"{name} x\nx y\ny z\n")


def by_name(text):
    records = [validate(json.loads(line)) for line in text.splitlines()]
    named = {Path(record["instance"]["path"]).name: record for record in records}
    assert len(named) == len(records), "no line is doubled"
    return named


def test_a_list_on_standard_input_gives_a_line_each_and_the_counts(tmp_path):
    write_instances(tmp_path, "a", "b")
    (tmp_path / "in/b").rename(tmp_path / "in/b c")
    done = diverse("batch", "vc", "-r", 2, "--measure", "min", input="in/a\nin/b c\n", cwd=tmp_path)
    assert done.returncode == 0
    assert {name: line["diversity"] for name, line in by_name(done.stdout).items()} == {"a": 4, "b c": 4}
    assert ["optimal", "2"] in [row.split() for row in done.stderr.splitlines()]


def test_each_kind_of_trouble_costs_only_its_instance(tmp_path):
    write_instances(tmp_path, "crash", "hog", "well")
    (tmp_path / "in/cut").write_text("p td 9 5\n1 2\n")
    limits = "--time-limit", 0, "--memory-limit", "250M"
    done = diverse("batch", "moody", "in/hog", "in", "absent", *limits, cwd=tmp_path, env=FAKES)
    assert done.returncode == 1
    lines = by_name(done.stdout)
    assert lines.pop("well")["status"] == "optimal"
    causes = {"crash": "signal 9", "hog": "memory limit", "cut": "in/cut", "absent": "absent"}
    assert lines.keys() == causes.keys()
    for name, cause in causes.items():
        assert lines[name]["status"] == "error"
        assert cause in lines[name]["message"]
        assert lines[name]["message"] in done.stderr


def test_a_run_that_hangs_is_ended(tmp_path):
    write_instances(tmp_path, "hang")
    env = FAKES | {"FAKE_CLOCK": str(tmp_path / "never")}
    done = diverse("batch", "moody", "in", "--time-limit", 0.5, cwd=tmp_path, env=env)
    line = by_name(done.stdout)["hang"]
    assert (done.returncode, line["status"]) == (1, "error")
    assert "hung" in line["message"]
    assert line["message"] in done.stderr


def test_a_collection_that_survived_a_failure_gets_its_line_and_is_tried_again(tmp_path):
    write_instances(tmp_path, "a")
    arguments = "batch", "vc", "in", "-k", 3, "--engine", "raising", "-o", "out.jsonl"
    done = diverse(*arguments, cwd=tmp_path, env=FAKES)
    line = by_name((tmp_path / "out.jsonl").read_text())["a"]
    assert (done.returncode, line["stopped"], len(line["solutions"])) == (4, "failed", 3)
    assert re.search("error: in/a: .* the engine 'raising' .*luck", done.stderr)
    assert "0 of 1 instance already done" in diverse(*arguments, "--resume", cwd=tmp_path, env=FAKES).stderr


def test_a_worker_gets_the_costs_without_the_path_and_speaks_of_the_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_instances(tmp_path, "a", "b")
    table = b"name,cost\na,1\nx,1\ny,1\nz,1\n"
    Path("prices.csv").write_bytes(table)
    options = Options(costs="prices.csv")
    attachments = attach(options)
    Path("prices.csv").unlink()
    good, bad = (
        json.loads(run_isolated(Task("vc", path, options, attachments=attachments), 1).line)
        for path in ("in/a", "in/b")
    )
    assert (good["status"], good["options"]["costs"]) == ("optimal", "prices.csv")
    assert good["instance"]["costs_sha256"] == hashlib.sha256(table).hexdigest()
    assert any(note.startswith("prices.csv: ") for note in good["notes"])
    assert bad["message"].startswith("in/b: prices.csv: 'b' has no cost")


@pytest.mark.parametrize(
    ("number", "code"), [(signal.SIGKILL, -signal.SIGKILL), (signal.SIGINT, 130), (signal.SIGTERM, 143)]
)
def test_a_stopped_batch_leaves_no_worker_and_resumes(number, code, tmp_path):
    write_instances(tmp_path, "a", "wait")
    env, marks = marking(tmp_path)
    arguments, results = ("batch", "moody", "in", "-j", 1, "-o", "out.jsonl"), tmp_path / "out.jsonl"
    with started(*arguments, cwd=tmp_path, env=env) as batch:
        [worker] = eventually(marks)
        batch.send_signal(number)
        assert batch.wait(PATIENCE_SECONDS) == code
    assert eventually(lambda: has_ended(worker))
    first = results.read_text()
    assert by_name(first).keys() == {"a"}

    results.write_text(first + first[:70])
    (tmp_path / "go").touch()
    assert diverse(*arguments, "--resume", cwd=tmp_path, env=env).returncode == 0
    assert results.read_text().startswith(first)
    assert by_name(results.read_text()).keys() == {"a", "wait"}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["-o", "old.jsonl"], "add --resume"),
        (["--costs", "absent.csv"], "absent.csv: there is no such file"),
        (["--resume"], "name it with -o"),
        (["--engine", "steam"], "no engine 'steam'"),
        (["--memory-limit", "100"], "such as 800M"),
    ],
)
def test_a_bad_request_runs_nothing(flags, words, tmp_path):
    write_instances(tmp_path, "a")
    (tmp_path / "old.jsonl").write_text("precious")
    done = diverse("batch", "vc", "in", *flags, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert (tmp_path / "old.jsonl").read_text() == "precious"


@pytest.mark.parametrize(
    ("tasks", "jobs", "threads", "shares"),
    [
        (100, None, None, (8, 1)),
        (2, None, None, (2, 4)),
        (100, 3, None, (3, 2)),
        (100, None, 3, (2, 3)),
        (100, 8, 4, (2, 4)),
        (100, 50, None, (8, 1)),
        (100, None, 50, (1, 8)),
    ],
)
def test_eight_cores_are_never_oversubscribed(tasks, jobs, threads, shares):
    assert share_cores(8, tasks, jobs, threads) == shares


def test_folders_give_each_instance_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "b.gr", "a.gr.xz", "deep/c", ".git/config", ".hidden", "README", "notes.md", "out", "o.jsonl":
        Path("in", name).parent.mkdir(parents=True, exist_ok=True)
        Path("in", name).touch()
    assert instance_files(["in", "./in/b.gr"], ["in/out"]) == ["in/a.gr.xz", "in/b.gr", "in/deep/c"]
    with pytest.raises(UsageError, match="no instance"):
        instance_files(["in/out"], ["in/out"])


def test_lists_of_paths():
    assert listed_paths(b"a b\r\n\r\nc") == ["a b", "c"]
    assert listed_paths(b"a\nb\0c\0") == ["a\nb", "c"]
