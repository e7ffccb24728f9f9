cimport cython

from native.kernel.literals cimport LIMIT, Int, Lit, Long, always, at_least, never, vector


# Who made an event. An owner of 0 or more is the number of a propagator.
cdef enum:
    DECISION = -1
    STORED = -2  # data: where its premises end in `Trail.reasons`
    CLAUSE = -3
    PUSHED = -4  # by a difference edge
    REFUTED = -5  # the guard of an edge that cannot hold
    EXCLUDED = -6  # this and the next four keep `x == v` in step with the bounds of x
    ASSIGNED = -7
    PINNED = -8
    SKIPPED = -9
    GAP = -10
    SEARCH = -11  # the source of a stored reason that no propagator gave
    ARITHMETIC = -12  # and of one that several constraints give together


cdef enum:  # what depends on the lower bound of a signed variable, as bits of `Trail.heeded`
    BY_VALUES = 1  # it has gaps, or Booleans for values
    BY_MEANING = 2  # it is such a Boolean
    BY_CLAUSES = 4
    BY_GUARDS = 8
    BY_PROPAGATORS = 16
    BY_EDGES = 32


cdef struct Event:
    Long old
    Long now
    Long data
    Int var
    Int previous  # the variable's event before this one, or -1
    Int level
    Int owner


cdef struct Level:
    Int events
    Int reasons
    Int changes
    Lit decision


cdef struct Change:
    Long old
    Int cell


@cython.final
cdef class Trail:
    cdef vector[Long] low  # by signed variable: its lower bound now
    cdef vector[Long] root  # and before any decision
    cdef vector[Int] last  # and its latest event above the root, or -1
    cdef vector[char] heeded  # and what depends on it, so that an event looks nowhere in vain
    cdef vector[Long] saved  # by variable >> 1: the value it last had, or NOTHING
    cdef vector[Event] events
    cdef Int head  # the events before this one have been propagated
    cdef vector[Level] levels
    cdef readonly Int level

    cdef vector[Lit] reasons
    cdef Int sealed  # the premises cited since the last `seal` start here
    cdef Int source  # the propagator that is running
    cdef Lit guard  # and the literal on which it depends
    cdef vector[Lit] premises  # where an explanation on demand is written

    cdef vector[Long] cells  # numbers that `undo` restores
    cdef vector[Change] changes

    cdef readonly bint failing
    cdef Lit failed  # the literal that could not be posted
    cdef Int failed_owner
    cdef Long failed_data

    cdef readonly Long ticks  # a repeatable measure of work, in steps of about 10 ns

    cdef Int add_variable(self, Long lo, Long hi) noexcept nogil
    cdef Int add_cell(self, Long value) noexcept nogil
    cdef void open_level(self, Lit decision) noexcept nogil
    cdef void undo(self, Int level) noexcept nogil
    cdef void compact(self) noexcept nogil
    cdef Int variable(self, object var) except -1
    cdef Lit literal(self, object pair) except *


cdef inline Long lower(Trail trail, Int var) noexcept nogil:
    return trail.low[var]


cdef inline Long upper(Trail trail, Int var) noexcept nogil:
    return -trail.low[var ^ 1]


cdef inline bint fixed(Trail trail, Int var) noexcept nogil:
    return trail.low[var] + trail.low[var ^ 1] == 0


cdef inline bint holds(Trail trail, Lit lit) noexcept nogil:
    return trail.low[lit.var] >= lit.value


cdef inline bint fails(Trail trail, Lit lit) noexcept nogil:
    return -trail.low[lit.var ^ 1] < lit.value


cdef inline bint is_open(Trail trail, Lit lit) noexcept nogil:
    return trail.low[lit.var] < lit.value <= -trail.low[lit.var ^ 1]


cdef inline bint is_fact(Trail trail, Lit lit) noexcept nogil:
    return trail.root[lit.var] >= lit.value


cdef inline Lit floor_of(Trail trail, Int var) noexcept nogil:
    """The literal for the lower bound that `var` has now."""
    return at_least(var, trail.low[var])


cdef inline bint post(Trail trail, Lit lit, Int owner, Long data) noexcept nogil:
    """Make `lit` true. If it is false, note the conflict and return False."""
    cdef Event event
    event.old = trail.low[lit.var]
    if event.old >= lit.value:
        return True
    if fails(trail, lit):
        trail.failing = True
        trail.failed = lit
        trail.failed_owner = owner
        trail.failed_data = data
        return False
    event.now = lit.value
    event.data = data
    event.var = lit.var
    event.previous = trail.last[lit.var]
    event.level = trail.level
    event.owner = owner
    trail.low[lit.var] = lit.value
    if trail.level:
        trail.last[lit.var] = <Int>trail.events.size()
    else:
        trail.root[lit.var] = lit.value
    trail.events.push_back(event)
    return True


cdef inline bint decide(Trail trail, Lit lit) noexcept nogil:
    trail.open_level(lit)
    return post(trail, lit, DECISION, 0)


cdef inline void cite(Trail trail, Lit lit) noexcept nogil:
    """Add a true literal to the reason of the next `infer`, `refute` or `seal`."""
    if not is_fact(trail, lit):
        trail.reasons.push_back(lit)


cdef inline Long seal(Trail trail) noexcept nogil:
    """Close the reason being cited. Any number of STORED events may use the result as data."""
    cite(trail, trail.guard)
    cdef Int end = <Int>trail.reasons.size()
    trail.reasons.push_back(at_least(trail.source, end - trail.sealed))
    trail.sealed = end + 1
    return end


cdef inline bint infer(Trail trail, Lit lit) noexcept nogil:
    """Post `lit` as a consequence of what has been cited."""
    return post(trail, lit, STORED, seal(trail))


cdef inline bint refute(Trail trail) noexcept nogil:
    """State that what has been cited cannot all hold. Returns False."""
    return infer(trail, never())


cdef inline void blame(Trail trail, Lit lit) noexcept nogil:
    """Add a literal to the explanation being built on demand."""
    if not is_fact(trail, lit):
        trail.premises.push_back(lit)


cdef inline Int cause(Trail trail, Lit lit) noexcept nogil:
    """The event that made `lit` true, which is no fact."""
    cdef Int at = trail.last[lit.var]
    cdef Int steps = 0
    while trail.events[at].old >= lit.value:
        at = trail.events[at].previous
        steps += 1
    trail.ticks += steps >> 2
    return at


cdef inline Long lower_before(Trail trail, Int var, Int event) noexcept nogil:
    """The lower bound of `var` just before an event above the root."""
    cdef Int at = trail.last[var]
    cdef Long bound = trail.low[var]
    cdef Int steps = 0
    while at >= event:
        bound = trail.events[at].old
        at = trail.events[at].previous
        steps += 1
    trail.ticks += steps >> 2
    return bound


cdef inline void assign_cell(Trail trail, Int cell, Long value) noexcept nogil:
    cdef Change change
    if trail.level:
        change.cell = cell
        change.old = trail.cells[cell]
        trail.changes.push_back(change)
    trail.cells[cell] = value
