"""The array codec, against the protobuf library."""

import numpy as np
import pytest

from knapwalk import ServerError
from knapwalk import _wire as wire
from knapwalk.v1 import solver_pb2 as pb

EDGES = [0, 1] + [2**k + d for k in (7, 14, 21, 28, 31) for d in (-1, 0)]


@pytest.mark.parametrize("count", range(len(EDGES) + 1))
def test_lists_both_ways(count):
    items = EDGES[:count][::-1]
    floats = [-0.1 * j for j in items]
    m = pb.Solution.FromString(b"".join(
        wire.pack_indices(pb.Solution.FULL_FIELD_NUMBER, np.intp(items))
        + wire.pack_floats(pb.Solution.AMOUNTS_FIELD_NUMBER, np.array(floats))
    ))
    assert (list(m.full), list(m.amounts)) == (items, floats)

    pairs = [(j, amount) for j in items for amount in (0, 0.3)]
    for item, amount in pairs:
        m.fractional.add(item=item, amount=amount)
    view = wire.parse("Solution", 2 * m.SerializeToString())  # split lists
    assert list(wire.unpack_indices(view.full, 2**32)) == 2 * items
    assert list(wire.unpack_floats(view.amounts)) == 2 * floats
    assert list(zip(*wire.unpack_amounts(view.fractional, 2**32))) == 2 * pairs


def test_index_beyond_the_items():
    view = wire.parse("Solution", pb.Solution(full=[6]).SerializeToString())
    with pytest.raises(ServerError, match="index 6 of 6"):
        wire.unpack_indices(view.full, 6)
