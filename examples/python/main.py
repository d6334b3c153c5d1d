"""Solve and trace the paper's example on a running server.

    python main.py [127.0.0.1:50051]
"""

import sys

import grpc

from knapwalk.v1 import solver_pb2 as pb
from knapwalk.v1.solver_pb2_grpc import SolverServiceStub

PROBLEM = pb.Problem(
    values=[2, 8, 7, 10, 5, 11],
    weights=[2, 3, 5, 5, 6, 7],
    budget=9.5,
    count=1.6,
)


def solve(service: SolverServiceStub) -> None:
    request = pb.SolveRequest(problem=PROBLEM, include_amounts=True)
    s: pb.Solution = service.Solve(request, timeout=60).solution
    if s.status == pb.STATUS_INFEASIBLE:
        sys.exit(f"infeasible: {pb.Cause.Name(s.cause)}")
    print(f"objective {s.objective:.2f}, budget price {s.budget_price:.2f}")
    for item, amount in enumerate(s.amounts):
        if amount > 0:
            print(f"take {amount:.2f} of item {item}")


def trace(service: SolverServiceStub) -> None:
    request = pb.TraceRequest(problem=PROBLEM, deltas_only=True)
    full: set[int] = set()
    for response in service.Trace(request, timeout=60):
        for e in response.pivots:
            apply_move(full, e)
            print(
                f"step {e.step}: weight {e.budget_used:.2f},",
                f"value {e.objective:.2f}, full {sorted(full)}",
            )


def apply_move(full: set[int], e: pb.PivotEvent) -> None:
    """Keep the full items up to date; only step 0 lists them."""
    full.update(e.full)
    if e.HasField("from_item"):
        full.discard(e.from_item)
    if e.HasField("to_item"):
        full.add(e.to_item)
    full.difference_update(f.item for f in e.fractional)


def main() -> None:
    address = sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:50051"
    with grpc.insecure_channel(address) as channel:
        service = SolverServiceStub(channel)
        solve(service)
        trace(service)


if __name__ == "__main__":
    main()
