"""An interrupt ends `potential` with KeyboardInterrupt, and never changes its value."""

import json
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")

PROGRAM = """
import collections, json, os, random, signal, sys, time
from flint import arb
import verified_poly as vp

TRUE = arb("0.102556299543257012327322864726 +/- 1e-30")
triangle = vp.Polygon([(0, 0), (1, 0), (0, 1)])

def value():
    return vp.potential("laplace", "x^3*y + 1", triangle, at=("1/4", "1/5"), prec=110)

def duration():
    start = time.perf_counter()
    value()
    return time.perf_counter() - start

def interrupt(*_):
    global is_sent
    is_sent = True
    os.kill(os.getpid(), signal.SIGINT)

def outcome(delay):
    global is_sent
    is_sent, ball = False, None
    try:
        signal.setitimer(signal.ITIMER_REAL, delay)
        ball = value()
        while not is_sent:
            time.sleep(1e-4)
        time.sleep(1e-3)
        found = "lost"
    except KeyboardInterrupt:
        found = "interrupted" if ball is None else "finished"
    except Exception as error:
        found = type(error).__name__
    is_right = ball is None or (ball.overlaps(TRUE) and ball.rad() < 1e-30)
    return found if is_right else "wrong ball"

signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGALRM, interrupt)
span, delays = min(duration() for _ in range(3)), random.Random(0)
counts = collections.Counter(
    outcome(delays.uniform(0.02, 1) * min(span, 0.05)) for _ in range(int(sys.argv[1]))
)
assert value().overlaps(TRUE)
print(json.dumps(counts))
"""


def assert_interruptible(count):
    command = [sys.executable, "-c", PROGRAM, str(count)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    counts = json.loads(done.stdout)
    print(counts)
    assert "interrupted" in counts and counts.keys() <= {"interrupted", "finished"}


def test_a_few_interrupts():
    assert_interruptible(10)


@pytest.mark.slow
@pytest.mark.newest
def test_a_thousand_interrupts():
    assert_interruptible(1000)
