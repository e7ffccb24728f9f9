# mypy: disable-error-code="attr-defined"
"""The kernel's insides as plain Python, for the audit alone."""

import cython
from cython.cimports.native.kernel.differences import Differences, edge_of
from cython.cimports.native.kernel.literals import Int, Lit, Long
from cython.cimports.native.kernel.nogoods import Nogoods, size_of
from cython.cimports.native.kernel.trail import (
    CLAUSE,
    PUSHED,
    REFUTED,
    STORED,
    Trail,
    cause,
    holds,
    is_fact,
)

from native.kernel.notation import Edge


def edges(differences: Differences) -> list[Edge]:
    return [
        _edge(differences, cython.cast(Long, source) << 32 | at)
        for source in range(differences.edges.size())
        for at in range(differences.edges[source].size())
    ]


def held_before(trail: Trail, first: cython.size_t, event: Int) -> bool:
    """Whether each of the premises from `first` on held before the event."""
    at: cython.size_t
    for at in range(first, trail.premises.size()):
        lit: Lit = trail.premises[at]
        if not holds(trail, lit) or (not is_fact(trail, lit) and cause(trail, lit) >= event):
            return False
    return True


def source_of(
    trail: Trail, nogoods: Nogoods, differences: Differences, owner: Int, data: Long
) -> object:
    """Return what gave a reason: a propagator's number, a clause, an edge, or "values"."""
    if owner == STORED or owner >= 0:
        return trail.reasons[data].var if owner == STORED else owner
    if owner == CLAUSE:
        lits: cython.pointer[Lit] = nogoods.arena.data() + data + 1
        return [(lits[at].var, lits[at].value) for at in range(size_of(nogoods, data))]
    return _edge(differences, data) if owner in (PUSHED, REFUTED) else "values"


def _edge(differences: Differences, data: Long) -> Edge:
    edge = edge_of(differences, data)
    return data >> 32, edge.target, edge.weight, (edge.guard.var, edge.guard.value)
