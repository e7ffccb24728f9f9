# mypy: disable-error-code="attr-defined"
"""Passes nogoods of few levels between the threads of one run."""

from collections import deque

import cython
from cython.cimports.native.kernel.literals import Lit, vector
from cython.cimports.native.search.learning import NogoodLearning

_GLUE = 5  # levels; a nogood over more is seldom of use to another search
_BACKLOG = 200  # parcels kept for a search that is getting little time


@cython.final
@cython.cclass
class _Parcel:
    clauses: vector[Lit]


class Exchange:
    """For searches whose kernels were translated alike, so that a literal means the same in all."""

    def __init__(self) -> None:
        self._boxes: dict[object, deque[_Parcel]] = {}
        self._size = 0

    def trade(self, learning: NogoodLearning, size: int) -> None:
        """Between slices, send what a search has learnt, and give it what the others have.

        Nogoods rest on the sender's best solution. So the sender must have reported that, and the
        receiver must catch up with the run before it goes on. The kernel's `size` is that of the
        translation: variables that came later are its own.
        """
        self._size = self._size or size
        if self._size != size:
            raise ValueError("searches of different kernels cannot trade nogoods")
        learning.shared_glue, learning.shared_size = _GLUE, size
        own = self._boxes.setdefault(learning, deque(maxlen=_BACKLOG))
        parcel: _Parcel = _Parcel()
        parcel.clauses.swap(learning.outbox)
        for box in list(self._boxes.values()):
            if box is not own and not parcel.clauses.empty():
                box.append(parcel)
        at: cython.size_t
        while own:
            parcel = own.popleft()
            for at in range(parcel.clauses.size()):
                learning.inbox.push_back(parcel.clauses[at])
