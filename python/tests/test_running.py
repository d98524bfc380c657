"""Long runs: the interpreter stays free, and they stop when told to."""

import os
import signal
import subprocess
import sys
import textwrap
import threading
from pathlib import Path

import numpy as np
import pytest

import threesum

# So wide that sums of zero are very rare, and with no pattern for a short proof: a search takes minutes.
ENDLESS = np.random.default_rng(0).integers(-(2**62), 2**62, 5_000_000)


def run_python(script):
    command = [sys.executable, "-c", textwrap.dedent(script)]
    return subprocess.run(command, capture_output=True, text=True, check=True)


@pytest.mark.parametrize(
    "ask",
    [
        threesum.count,
        threesum.find,
        lambda values: next(threesum.solutions(values)),
        lambda values: threesum.comparisons(values[:200000], tree="quadratic"),
    ],
)
def test_another_thread_runs_and_its_ctrl_c_stops_the_search(ask):
    # A process that a script started in the background ignores Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        ask(ENDLESS)


@pytest.mark.skipif(
    not Path("/proc/self/task").exists(), reason="counts threads as Linux shows them"
)
def test_dropping_an_iterator_stops_its_threads():
    script = """
        import os, threesum
        threads = lambda: len(os.listdir("/proc/self/task"))
        before, hits = threads(), threesum.solutions(range(-100_000, 100_000), threads=3)
        assert threads() == before and sum(next(hits).values) == 0 and threads() > before
        del hits
        while threads() > before:
            pass
        print("stopped")
    """
    assert run_python(script).stdout == "stopped\n"


def test_a_limit_ends_a_countless_list():
    assert len(list(threesum.solutions([0] * 100_000, limit=1000))) == 1000


def test_floats_warn_once_and_numpy_is_not_needed():
    script = """
        import sys, warnings
        sys.modules["numpy"] = None
        import threesum
        warnings.simplefilter("always")
        threesum.count([1, 2, 3]), threesum.count([0.1, 0.2, 0.3], tolerance=1e-9)
        print("quiet so far", file=sys.stderr)
        print(threesum.find([0.1, 0.2, -0.3]), threesum.count([0.1, 0.2, -0.3]))
    """
    ran = run_python(script)
    assert ran.stdout == "None 0\n"
    assert ran.stderr.startswith("quiet so far") and ran.stderr.count("FloatWarning") == 1


def test_progress_shows_a_bar(capsys):
    assert threesum.count(ENDLESS[:20_000], progress=True) == 0
    assert "100%" in capsys.readouterr().err
