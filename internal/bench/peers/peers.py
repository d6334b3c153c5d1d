"""Time one general solver on one whole-item problem, at gap 0.

Usage: peers.py cbc|highs SECONDS ROUNDS, with the problem's JSON on standard
input. The last round solves the problem, and each one before it lacks one more
of the last constraints. Prints one JSON object on its last line. Only the
calls that solve are timed: for one round that takes under a second, the median
of three.
"""
import ctypes
import ctypes.util
import json
import sys
import time
from typing import Any, Callable, NamedTuple

import numpy as np
import scipy  # type: ignore[import]
from scipy import optimize, sparse


class Model(NamedTuple):
    """Minimise costs·x, with x whole and it and each row within a range."""
    costs: Any
    bounds: tuple[Any, Any]
    matrix: Any
    ranges: tuple[Any, Any]


class Run(NamedTuple):
    seconds: float
    optimal: bool
    objectives: list[float]
    version: str


def limits(counted: dict[str, Any]) -> tuple[float, float]:
    """Return the range of a Problem's count, or of a Group's."""
    return (counted.get("count", counted.get("minCount", 0)),
            counted.get("count", counted.get("maxCount", np.inf)))


def build(p: dict[str, Any], left_out: int) -> Model:
    """State p without so many of its last constraints."""
    n = len(p["values"])
    rows = [p.get("weights", np.zeros(n)), np.ones(n)]
    ranges = [(-np.inf, p.get("budget", 0)), limits(p)]
    for g, group in enumerate(p.get("groups", [])):
        rows.append(np.equal(p["itemGroups"], g))
        ranges.append(limits(group))
    constraints = p.get("constraints", [])
    for c in constraints[:len(constraints) - left_out]:
        rows.append(np.zeros(n))
        rows[-1][c.get("items", slice(None))] = c.get("coefficients", 1)
        ranges.append((c.get("min", -np.inf), c.get("max", np.inf)))
    lows, highs = np.array(ranges, dtype=float).T.copy()
    return Model(
        np.array(p["values"]) * (1.0 if p.get("minimize") else -1.0),
        (np.zeros(n) + p.get("lowerBounds", 0),
         np.zeros(n) + p.get("upperBounds", 1)),
        sparse.csc_array(np.array(rows, dtype=float)), (lows, highs))


def cbc(m: Model, limit: float) -> Run:
    """Call CBC's library: its command reports times in steps of 10 ms."""
    lib = ctypes.CDLL(CBC_LIBRARY or sys.exit("install coinor-cbc"))
    lib.Cbc_newModel.restype = ctypes.c_void_p
    lib.Cbc_getObjValue.restype = ctypes.c_double
    lib.Cbc_getVersion.restype = ctypes.c_char_p
    model = ctypes.c_void_p(lib.Cbc_newModel())
    rows, columns = m.matrix.shape
    arrays = [m.matrix.indptr.astype(np.intc),
              m.matrix.indices.astype(np.intc), m.matrix.data,
              *m.bounds, m.costs, *m.ranges]
    lib.Cbc_loadProblem(model, columns, rows,
                        *(ctypes.c_void_p(a.ctypes.data) for a in arrays))
    for column in range(columns):
        lib.Cbc_setInteger(model, column)
    options = {"log": 0, "ratioGap": 0, "allowableGap": 0,
               "timeMode": "elapsed", "seconds": limit}
    for name, value in options.items():
        lib.Cbc_setParameter(model, name.encode(), str(value).encode())
    start = time.perf_counter()
    lib.Cbc_solve(model)
    seconds = time.perf_counter() - start
    run = Run(seconds, bool(lib.Cbc_isProvenOptimal(model)),
              [lib.Cbc_getObjValue(model)],
              "CBC " + lib.Cbc_getVersion().decode())
    lib.Cbc_deleteModel(model)
    return run


def highs(m: Model, limit: float) -> Run:
    """Call the HiGHS that SciPy holds."""
    constraints = optimize.LinearConstraint(m.matrix, *m.ranges)
    bounds, integrality = optimize.Bounds(*m.bounds), np.ones(len(m.costs))
    start = time.perf_counter()
    result = optimize.milp(
        m.costs, constraints=constraints, bounds=bounds,
        integrality=integrality,
        options={"mip_rel_gap": 0, "time_limit": limit})
    seconds = time.perf_counter() - start
    return Run(seconds, result.status == 0, [result.fun or 0.0],
               "HiGHS of SciPy " + scipy.__version__)


def loop(solve: Callable[[Model, float], Run], p: dict[str, Any],
         limit: float, rounds: int) -> Run:
    """Solve the rounds within one time limit."""
    seconds, objectives = 0.0, []
    for left_out in reversed(range(rounds)):
        run = solve(build(p, left_out), max(limit - seconds, 0.01))
        seconds += run.seconds
        objectives += [z if p.get("minimize") else -z for z in run.objectives]
        if not run.optimal:
            break
    return Run(seconds, run.optimal, objectives, run.version)


def main() -> None:
    solve = {"cbc": cbc, "highs": highs}[sys.argv[1]]
    p, limit, rounds = json.load(sys.stdin), float(sys.argv[2]), sys.argv[3]
    runs = [loop(solve, p, limit, int(rounds))]
    while len(runs) < 3 and runs[0].seconds < 1 and rounds == "1":
        runs.append(loop(solve, p, limit, 1))
    ctypes.CDLL(None).fflush(None)  # what the solver printed comes first
    print("\n" + json.dumps(sorted(runs)[len(runs) // 2]._asdict()))


CBC_LIBRARY = ctypes.util.find_library("CbcSolver")

if __name__ == "__main__":
    main()
