"""The private server's life. These tests read Linux's /proc."""

import functools
import multiprocessing
import os
import signal
import stat
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pytest import approx

import knapwalk
from knapwalk._client import _private_server

START = """
    import time, numpy, knapwalk
    def solve():
        return knapwalk.solve([3, 5], [2, 4], budget=3, count=1).objective
    solve()
    process = knapwalk._client._private_server._process
    print(process.child.pid, process.path)
"""
LONG_CALL = """
    def work():
        a = numpy.random.default_rng(3).uniform(1, 2, 1500)
        p = dict(values=a**0.5, weights=a, budget=2000, count=750)
        knapwalk.solve_batch([dict(p, method="ratio-list")] * 2000)
"""


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(pid):
    try:
        return "(zombie)" in Path(f"/proc/{pid}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


def sockets(pid):
    found = []
    for descriptor in Path(f"/proc/{pid}/fd").iterdir():
        try:
            link = os.readlink(descriptor)
        except FileNotFoundError:
            continue
        if link.startswith("socket:"):
            found.append(link[8:-1])
    return found


def cpu_ticks(pid):
    return sum(map(int, Path(f"/proc/{pid}/stat").read_text().split()[13:15]))


def is_idle(pid):
    before = cpu_ticks(pid)
    time.sleep(0.3)
    return cpu_ticks(pid) == before


def test_only_this_user_can_reach_it(python, tmp_path):
    long = tmp_path / ("x" * 120)
    long.mkdir()
    script = python(START + "    time.sleep(600)", TMPDIR=str(long))
    pid, path = script.stdout.readline().split()
    assert stat.S_IMODE(os.stat(Path(path).parent).st_mode) == 0o700
    eventually(lambda: len(sockets(pid)) == 1)
    assert f" {sockets(pid)[0]} {path}\n" in Path("/proc/net/unix").read_text()


@pytest.mark.parametrize("killed", [False, True])
def test_ends_with_python(python, killed):
    rest = LONG_CALL + "    work()" if killed else ""
    script = python(START + rest, PYTHONDEVMODE="1")
    pid, path = script.stdout.readline().split()
    if killed:
        eventually(lambda: cpu_ticks(pid) > 100)
        script.kill()
    eventually(lambda: has_ended(pid))
    assert not Path(path).parent.exists()


def test_ctrl_c_ends_the_call_and_not_the_server(python):
    script = python(START + LONG_CALL + """
    try:
        work()
    except KeyboardInterrupt:
        print(solve(), process is knapwalk._client._private_server._process)
    time.sleep(600)
    """)
    pid, _ = script.stdout.readline().split()
    eventually(lambda: cpu_ticks(pid) > 100)
    os.killpg(script.pid, signal.SIGINT)
    assert script.stdout.readline() == "4.0 True\n"
    eventually(lambda: is_idle(pid))


def test_imports_neither_pandas_nor_matplotlib(python):
    script = python(START + """
    import sys
    print({"pandas", "matplotlib"} & set(sys.modules))
    """)
    assert script.communicate()[0].endswith("set()\n")


def test_a_binary_that_fails_to_start(python):
    script = python(START, KNAPWALK_BINARY="/bin/false")
    assert "/bin/false ended with status 1" in script.communicate()[1]


def test_recovers_between_calls(paper):
    knapwalk.solve(**paper)
    old = _private_server._process
    old.child.kill()
    assert knapwalk.solve(**paper).objective == approx(16.75)
    assert not Path(old.path).parent.exists()


def test_recovers_within_a_trace(uniform):
    p = uniform(50_000)
    want = [(e.step, e.to_item) for e in knapwalk.trace(**p)]
    got, first = [], _private_server._process
    for e in knapwalk.trace(**p):
        if e.step == 10:
            first.child.kill()
            p["values"][:] = 0  # the resumed call must not see this
        got.append((e.step, e.to_item))
    assert got == want and _private_server._process is not first


def test_timeout(uniform):
    with pytest.raises(knapwalk.ServerError) as raised:
        list(knapwalk.trace(**uniform(500_000), timeout=0.05))
    assert raised.value.code == "DEADLINE_EXCEEDED"


def test_dropping_a_trace_ends_its_call(uniform):
    walk = knapwalk.trace(**uniform(100_000))
    pid = _private_server._process.child.pid
    assert len(sockets(pid)) > 1
    del walk
    eventually(lambda: len(sockets(pid)) == 1)


def test_calls_go_on_beside_paused_traces(paper, uniform):
    walks = [knapwalk.trace(**uniform(100_000)) for _ in range(8)]
    assert knapwalk.solve(**paper, timeout=60).objective == approx(16.75)
    assert [next(walk).step for walk in walks] == [0] * 8


def test_threads_start_one_process(python):
    script = python("""
    import os, knapwalk
    from concurrent.futures import ThreadPoolExecutor
    def solve(t):
        return knapwalk.solve([9], [9], budget=t, min_count=0).objective
    with ThreadPoolExecutor(16) as pool:
        print([round(z) for z in pool.map(solve, range(10))])
        started = [open(f"/proc/self/task/{task}/children").read()
                   for task in os.listdir("/proc/self/task")]
    print(len(" ".join(started).split()))
    """)
    assert script.communicate() == (f"{list(range(10))}\n1\n", "")


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_multiprocessing(paper, method):
    del paper["values"]
    solve = functools.partial(knapwalk.solve, **paper)
    columns = [[k] * 6 for k in range(20)]
    want = approx([1.6 * k for k in range(20)])
    with ThreadPoolExecutor(2) as threads:  # busy while the pool forks
        here = threads.map(solve, columns * 5)
        with multiprocessing.get_context(method).Pool(2) as pool:
            assert [s.objective for s in pool.map(solve, columns)] == want
            with pytest.raises(knapwalk.Infeasible):
                pool.apply(solve, [columns[0]], {"budget": 1})
        assert [s.objective for s in here][:20] == want
