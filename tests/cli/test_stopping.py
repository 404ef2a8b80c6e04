"""However a run is stopped, it writes what it has."""

import json
import signal
import subprocess

import pytest

from cli.harness import (
    FAKES,
    PATH10,
    PATIENCE_SECONDS,
    diverse,
    eventually,
    has_ended,
    installing,
    marking,
    started,
)

QUESTION = "vc", PATH10, "-k", 8, "-r", 2, "--time-limit", 0


@pytest.mark.parametrize(
    ("number", "flags", "code", "status"),
    [
        (signal.SIGINT, [], 130, "feasible"),
        (signal.SIGTERM, [], 0, "feasible"),
        (signal.SIGTERM, ["--distinct"], 3, "unknown"),
    ],
)
def test_a_signal_during_native_code(number, flags, code, status, tmp_path):
    env, marks = marking(tmp_path)
    with started(*QUESTION, "--engine", "stuck", *flags, env=env) as process:
        eventually(marks)
        process.send_signal(number)
        process.send_signal(number)  # an impatient second one must not cost the result
        output, _ = process.communicate(timeout=PATIENCE_SECONDS)
    result = json.loads(output)
    assert (process.returncode, result["status"], result["stopped"]) == (code, status, "interrupted")


@pytest.mark.parametrize("module", ["numpy", "typer", "pluggy", "diverse_problems"])
def test_ctrl_c_during_start_up_is_quiet(module, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import signal, sys\n"
        # As on a terminal. A test run in the background inherits an ignored SIGINT.
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def interrupt(event, details):\n"
        f"    if event == 'import' and details[0].startswith({module!r}):\n"
        "        signal.raise_signal(signal.SIGINT)\n"
        "sys.addaudithook(interrupt)\n"
    )
    done = diverse("vc", PATH10, env=installing(tmp_path))
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")


def test_the_time_limit_holds_while_the_input_never_ends():
    with started("vc", "-", "--time-limit", 0.3, stdin=subprocess.PIPE) as process:
        assert process.wait(PATIENCE_SECONDS) == 3
        assert json.load(process.stdout)["stopped"] == "time_limit"


def test_no_process_is_left_behind(tmp_path):
    env, marks = marking(tmp_path)
    with started(*QUESTION, "--engine", "parent", env=env) as process:
        [child] = eventually(marks)
        process.terminate()
        assert process.wait(PATIENCE_SECONDS) == 0
    assert eventually(lambda: has_ended(child))


def test_a_child_from_the_shell_is_spared(tmp_path):
    """`diverse ... > >(reader)` makes the reader a child of diverse."""

    def start_reader():
        script, nowhere = "until [ -e ended ]; do sleep 0.05; done; touch survived", subprocess.DEVNULL
        subprocess.Popen(["sh", "-c", script], cwd=tmp_path, stdout=nowhere, stderr=nowhere)

    try:
        assert diverse(*QUESTION, "--engine", "idle", env=FAKES, preexec_fn=start_reader).returncode == 0
    finally:
        (tmp_path / "ended").touch()
    assert eventually((tmp_path / "survived").exists)
