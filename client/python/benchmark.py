"""Times knapwalk.solve beside the Go client and scipy.optimize.linprog.

    KNAPWALK_BINARY=bin/knapwalk python client/python/benchmark.py

Run it from the top of the repository. Both clients call the same binary in
another process, in turns, with the same problems.
"""

import argparse
import json
import math
import multiprocessing
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import linprog

import knapwalk
from knapwalk._private import binary

Problem = dict[str, Any]
Timer = Callable[[], tuple[float, float]]  # seconds and the objective

LINPROG_SETTINGS = [
    (method, presolve)
    for method in ("highs-ipm", "highs-ds") for presolve in (False, True)
]


def uniform(n: int) -> Problem:
    values, weights = np.random.default_rng(1).uniform(1, 1000, (2, n))
    count = n // 4 + 0.6
    return dict(values=values, weights=weights, count=count, budget=300*count)


def timer(solve: Callable[..., knapwalk.Solution], p: Problem) -> Timer:
    def run() -> tuple[float, float]:
        start = time.perf_counter()
        objective = solve(**p).objective
        return time.perf_counter() - start, objective
    return run


@contextmanager
def server() -> Iterator[str]:
    flags = ["--grpc-addr=127.0.0.1:0", "--http-addr=off"]
    with subprocess.Popen(
        [binary(), "serve", *flags], stderr=subprocess.PIPE
    ) as process:
        try:
            assert process.stderr
            lines = map(json.loads, process.stderr)
            yield next(e["grpc_addr"] for e in lines if "grpc_addr" in e)
        finally:
            process.kill()


@contextmanager
def go_timer(command: list[str], address: str, p: Problem) -> Iterator[Timer]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem")
        limits = [p["budget"], p["count"]]
        np.concatenate([limits, p["values"], p["weights"]]).tofile(path)
        with subprocess.Popen(
            [*command, address, path], text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
        ) as process:
            def run() -> tuple[float, float]:
                assert process.stdin and process.stdout
                print(file=process.stdin, flush=True)
                seconds, objective = process.stdout.readline().split()
                return float(seconds), float(objective)
            yield run


def medians(timers: dict[str, Timer], rounds: int) -> dict[str, float]:
    runs = [[run() for run in timers.values()] for _ in range(rounds + 1)]
    objectives = [objective for turn in runs for _, objective in turn]
    assert math.isclose(min(objectives), max(objectives), rel_tol=1e-12)
    return {  # the first round starts processes and connects
        name: statistics.median(turn[i][0] for turn in runs[1:])
        for i, name in enumerate(timers)
    }


def time_linprog(n: int, method: str, presolve: bool) -> tuple[float, float]:
    p = uniform(n)
    start = time.perf_counter()
    result = linprog(
        -p["values"], p["weights"][None], [p["budget"]],
        np.ones((1, n)), [p["count"]], (0, 1), method,
        options={"presolve": presolve},
    )
    return time.perf_counter() - start, -result.fun


def best_linprog(n: int, limit: float) -> tuple[str, float]:
    """Gives each setting as long as the best so far.

    Each runs in a process that can be ended, since HiGHS overruns its limit.
    """
    want = knapwalk.solve(**uniform(n)).objective
    best = "at least: no setting finished", limit
    for method, presolve in LINPROG_SETTINGS:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            pool.apply(uniform, [1])  # waits for its imports
            run = pool.apply_async(time_linprog, [n, method, presolve])
            run.wait(best[1] + 0.5)  # with time to draw the problem
            if run.ready():
                seconds, objective = run.get()
                assert math.isclose(objective, want, rel_tol=1e-7)
                if seconds < best[1]:
                    best = f"{method}, presolve={presolve}", seconds
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=10**6)
    parser.add_argument("--rounds", type=int, default=21)
    parser.add_argument(
        "--go", default="go run ./internal/bench/goclient",
        help="the command that times the Go client",
    )
    parser.add_argument(
        "--linprog-limit", type=float, default=60,
        help="seconds for each of its settings; 0 leaves it out",
    )
    options = parser.parse_args()
    p = uniform(options.items)
    lists = {k: np.asarray(v).tolist() for k, v in p.items()}
    with server() as address, go_timer(options.go.split(), address, p) as go:
        times = medians({
            "Go client": go,
            "knapwalk.solve": timer(knapwalk.solve, p),
            "Client(address).solve": timer(knapwalk.Client(address).solve, p),
            "knapwalk.solve, from lists": timer(knapwalk.solve, lists),
        }, options.rounds)
    if options.linprog_limit:
        setting, seconds = best_linprog(options.items, options.linprog_limit)
        times[f"linprog ({setting})"] = seconds
    print(f"| n = {options.items:,} | ms | × Go client | × knapwalk.solve |")
    print("|---|--:|--:|--:|")
    for name, seconds in times.items():
        print(
            f"| {name} | {1000 * seconds:.1f}"
            f" | {seconds / times['Go client']:.2f}"
            f" | {seconds / times['knapwalk.solve']:.2f} |"
        )
    large = {"solve": timer(knapwalk.solve, uniform(10 * options.items))}
    print(f"\nTen times the items: {1000 * medians(large, 3)['solve']:.0f} ms")


if __name__ == "__main__":
    main()
