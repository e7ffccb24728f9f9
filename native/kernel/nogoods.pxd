cimport cython

from native.kernel.literals cimport Int, Lit, Long, Ranked, vector
from native.kernel.trail cimport Trail


cdef struct Watch:
    Long value  # the clause needs a look once the variable reaches this
    Lit blocker  # another of its literals; if this one holds, it does not
    Int clause  # its place in the arena; the complement of that for a clause of two


cdef struct Shelf:  # the watch lists of one signed variable, each for a range of values
    Long base
    Int first
    short shift
    short count


cdef struct Learnt:
    double activity
    Int clause
    Int glue  # how many decision levels it spanned


@cython.final
cdef class Nogoods:
    cdef Trail trail
    # Each clause is a header and its literals. The header's `var` is its place in `learnts`, or -1.
    # Its `value` has the size, and above bit 32 the place past the watches where the last was found.
    cdef vector[Lit] arena
    cdef vector[Shelf] shelves
    cdef vector[vector[Watch]] lists
    cdef vector[Learnt] learnts
    cdef vector[Lit] draft  # the clause being added
    cdef vector[Int] places  # by signed variable: its place in `draft`, or -1
    cdef double increment
    cdef readonly Long permanent
    cdef Long conflicts  # of all the searches that learn here, since the last reduction
    cdef Long reductions

    cdef void grow(self) noexcept nogil
    cdef bint add_draft(self, Int glue, double activity) noexcept nogil
    cdef Int store_draft(self, Int glue, double activity) noexcept nogil
    cdef void watch(self, Lit lit, Lit blocker, Int clause) noexcept nogil
    cdef bint propagate(self, Int var, Long old, Long now) noexcept nogil
    cdef bint visit(self, Int number, Int var, Long old, Long now) noexcept nogil
    cdef void explain(self, Int clause, Int var) noexcept nogil
    cdef void bump(self, Int clause) noexcept nogil
    cdef void decay(self, double factor) noexcept nogil
    cdef void reduce(self, Int keep, Int glue) noexcept nogil


cdef inline Int size_of(Nogoods nogoods, Int clause) noexcept nogil:
    return <Int>nogoods.arena[clause].value
