"""The command line as a process: signals, pipes, terminals and full disks."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import verified_poly as vp

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices and signals")
PROGRAM = [sys.executable, "-m", "verified_poly"]
LARGE = ["solve", "laplace", "(1 + x + y + z)^20"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


def test_a_closed_pipe_is_quiet_and_the_file_is_whole(folder):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*PROGRAM, *LARGE, "--json", "-o", "u.json"], **PIPES | {"stdout": writer}
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "") and vp.check("u.json")


def test_output_to_a_full_device():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*PROGRAM, *LARGE], **PIPES | {"stdout": full})
    assert done.returncode == 2 and done.stderr.endswith("output: No space left on device\n")


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (LARGE, "u.json"),
        (["table", "laplace", "--degree", "30"], "t.npz"),
        (["table", "laplace", "--degree", "30"], "t.jsonl"),
    ],
)
def test_a_disk_that_fills_leaves_the_old_file(arguments, name, folder):
    import resource

    (folder / name).write_text("old")
    done = subprocess.run(
        [*PROGRAM, *arguments, "-o", name],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        **PIPES,
    )
    assert done.returncode == 2 and "free space" in done.stderr and "Traceback" not in done.stderr
    assert os.listdir() == [name] and (folder / name).read_text() == "old"


def test_a_read_only_folder(folder):
    target = folder / "locked"
    target.mkdir(0o555)
    if os.access(target, os.W_OK):  # root may write anywhere, but not here
        target = "/proc"
    done = subprocess.run([*PROGRAM, *LARGE, "-o", f"{target}/u.json"], **PIPES)
    assert done.returncode == 2 and done.stderr.startswith("verified-poly: error: cannot write")


def started(*arguments, **options):
    return subprocess.Popen(
        [*PROGRAM, *arguments],
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **PIPES | options,
    )


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_ends_a_table_and_keeps_finished_entries(jobs, folder):
    partial = folder / "t.jsonl.partial"
    process = started(
        *["table", "laplace", "--degree", "40", "--dim", "3", "-o", "t.jsonl", "--jobs"], jobs
    )
    wait_until(lambda: partial.exists() and partial.stat().st_size > 600_000)
    os.killpg(process.pid, signal.SIGINT)
    # The pipes close only once every worker has ended too.
    assert process.communicate() == ("", "verified-poly: interrupted\n")
    assert process.returncode == 130 and os.listdir() == [partial.name]
    assert not vp.check(partial)


def test_ctrl_c_does_not_wait_for_a_solve(folder):
    os.mkfifo("f")
    process = started("solve", "laplace", "@f", "-o", "u.json")
    (folder / "f").write_text("(1 + x + y + z)^120")  # returns once the command is running
    process.send_signal(signal.SIGINT)
    assert process.communicate() == ("", "") and process.returncode == -signal.SIGINT
    assert os.listdir() == ["f"]


def test_long_work_shows_progress_on_a_terminal(folder):
    import termios

    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    process = started(
        *["table", "laplace", "--degree", "40", "--dim", "3", "-o", "t.jsonl"], stderr=theirs
    )
    os.close(theirs)
    shown = b""
    with suppress(OSError):
        while b"/12341" not in shown:
            shown += os.read(ours, 1000)
    process.kill()
    os.close(ours)
    assert b"/12341" in shown and process.communicate()[0] == ""


def test_an_ascii_terminal():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*PROGRAM, "solve", "Δu + u = x²"], env=environment, **PIPES)
    assert done.returncode == 0 and "u = x^2 - 2" in done.stdout


TABLE = ["table", "laplace", "--degree", "40", "--dim", "3", "-o", "t.jsonl"]


@pytest.mark.slow
@pytest.mark.oldest
def test_a_second_run_on_one_table_is_refused_and_sigterm_ends_the_first(folder):
    partial, first = folder / "t.jsonl.partial", started(*TABLE, "--jobs", "2")
    wait_until(lambda: partial.exists() and partial.stat().st_size > 100_000)
    first.send_signal(signal.SIGSTOP)
    second = subprocess.run([*PROGRAM, *TABLE], **PIPES)
    first.send_signal(signal.SIGCONT)
    assert second.returncode == 2 and "another run is writing" in second.stderr
    first.terminate()
    assert first.communicate() == ("", "") and first.returncode == 143


def test_ctrl_c_while_the_workers_start(folder):
    process = started(*TABLE, "--jobs", "2")
    children = f"/proc/{process.pid}/task/{process.pid}/children"
    wait_until(lambda: Path(children).read_text() if os.path.exists(children) else os.listdir())
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate() == ("", "verified-poly: interrupted\n")


def test_a_closed_stdout():
    done = subprocess.run([*PROGRAM, *LARGE], preexec_fn=lambda: os.close(1), **PIPES)
    assert done.returncode == 2 and done.stderr.endswith("stdout is closed\n")
