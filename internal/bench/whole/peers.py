"""Time one general solver on one whole-item problem, at gap 0.

Usage: peers.py cbc|highs FOLDER SECONDS. FOLDER holds the problem as
problem.mps and problem.json. Prints one JSON object on its last line. Only the
call that solves is timed: the median of three, if one takes under a second.
"""
import ctypes
import ctypes.util
import json
import pathlib
import sys
import time
from typing import Any, NamedTuple


class Run(NamedTuple):
    seconds: float
    optimal: bool
    objective: float  # negated if the problem maximises
    version: str


def cbc(folder: pathlib.Path, limit: float) -> Run:
    """Call CBC's library: its command reports times in steps of 10 ms."""
    path = ctypes.util.find_library("CbcSolver")
    if path is None:
        sys.exit("CBC is missing: install coinor-cbc")
    lib = ctypes.CDLL(path)
    lib.Cbc_newModel.restype = ctypes.c_void_p
    lib.Cbc_getObjValue.restype = ctypes.c_double
    lib.Cbc_getVersion.restype = ctypes.c_char_p
    model = ctypes.c_void_p(lib.Cbc_newModel())
    if lib.Cbc_readMps(model, bytes(folder / "problem.mps")) != 0:
        sys.exit("CBC cannot read the model")
    options = {"log": 0, "ratioGap": 0, "allowableGap": 0,
               "timeMode": "elapsed", "seconds": limit}
    for name, value in options.items():
        lib.Cbc_setParameter(model, name.encode(), str(value).encode())
    start = time.perf_counter()
    lib.Cbc_solve(model)
    seconds = time.perf_counter() - start
    run = Run(seconds, bool(lib.Cbc_isProvenOptimal(model)),
              lib.Cbc_getObjValue(model),
              "CBC " + lib.Cbc_getVersion().decode())
    lib.Cbc_deleteModel(model)
    return run


def limits(counted: dict[str, Any]) -> tuple[float, float]:
    """Return the range of a Problem's count, or of a Group's."""
    return (counted.get("count", counted.get("minCount", 0)),
            counted.get("count", counted.get("maxCount", float("inf"))))


def highs(folder: pathlib.Path, limit: float) -> Run:
    """Call the HiGHS that SciPy holds."""
    import numpy as np
    import scipy  # type: ignore[import]
    from scipy import optimize, sparse

    p = json.loads((folder / "problem.json").read_text())
    n = len(p["values"])
    rows = [p["weights"], np.ones(n)]
    ranges = [(-np.inf, p["budget"]), limits(p)]
    for g, group in enumerate(p.get("groups", [])):
        rows.append(np.equal(p["itemGroups"], g))
        ranges.append(limits(group))
    constraints = optimize.LinearConstraint(
        sparse.csc_array(np.array(rows, dtype=float)), *zip(*ranges))
    costs = np.array(p["values"]) * (1.0 if p.get("minimize") else -1.0)
    bounds = optimize.Bounds(0, p.get("upperBounds", 1))
    integrality = np.ones(n)
    start = time.perf_counter()
    result = optimize.milp(
        costs, constraints=constraints, bounds=bounds, integrality=integrality,
        options={"mip_rel_gap": 0, "time_limit": limit})
    seconds = time.perf_counter() - start
    return Run(seconds, result.status == 0, result.fun or 0.0,
               "HiGHS of SciPy " + scipy.__version__)


def main() -> None:
    solve = {"cbc": cbc, "highs": highs}[sys.argv[1]]
    folder, limit = pathlib.Path(sys.argv[2]), float(sys.argv[3])
    runs = [solve(folder, limit)]
    while len(runs) < 3 and runs[0].seconds < 1:
        runs.append(solve(folder, limit))
    ctypes.CDLL(None).fflush(None)  # what the solver printed comes first
    print("\n" + json.dumps(sorted(runs)[len(runs) // 2]._asdict()))


if __name__ == "__main__":
    main()
