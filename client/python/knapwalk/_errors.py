"""The exceptions, which survive pickling and so cross between processes."""

from __future__ import annotations

from collections.abc import Hashable


class Infeasible(Exception):
    """No choice meets the budget, counts, bounds and constraints."""

    cause: str
    """What is at fault: "budget", "count", "group" or "constraint"."""
    min_budget: float | None = None
    """With "budget", the least budget that works."""
    group: Hashable = None
    """With "group", its label."""
    conflict: tuple[int, ...] = ()
    """With "constraint", the indices of a few that cannot all hold."""


class ServerError(Exception):
    """A call failed for another reason than its input."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        """The gRPC status, such as "UNAVAILABLE" or "DEADLINE_EXCEEDED"."""
        self.message = message

    def __str__(self) -> str:
        return f"{self.message} ({self.code})"


_CODES = dict(enumerate("""
    OK CANCELLED UNKNOWN INVALID_ARGUMENT DEADLINE_EXCEEDED NOT_FOUND
    ALREADY_EXISTS PERMISSION_DENIED RESOURCE_EXHAUSTED FAILED_PRECONDITION
    ABORTED OUT_OF_RANGE UNIMPLEMENTED INTERNAL UNAVAILABLE DATA_LOSS
    UNAUTHENTICATED""".split()))


def status_error(code: int, message: str) -> ServerError:
    return ServerError(_CODES.get(code, "UNKNOWN"), message)


def malformed(reason: str) -> ServerError:
    """The error for an answer that breaks the schema's contract."""
    return ServerError("INTERNAL", f"malformed answer: {reason}")
