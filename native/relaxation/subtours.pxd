cimport cython

from native.kernel.literals cimport Int, vector
from native.relaxation.pool cimport Term


cdef struct Step:
    Int node  # the other end of an arc, in either direction
    Int column  # of the arc's Boolean, or -1 if the arc is certain


@cython.final
cdef class Subtours:
    cdef vector[vector[Step]] steps  # by node
    cdef vector[char] covered  # by node: it is in a set that has been found in this round
    cdef vector[char] inside
    cdef vector[double] pull  # by node: the value of the arcs between it and the set
    cdef Int start
    cdef vector[Term] cut  # the latest cut: these columns add up to at most `most`
    cdef Int most

    cdef void begin(self) noexcept nogil
    cdef bint find(self, double* value) noexcept nogil
    cdef bint grow(self, double* value) noexcept nogil
    cdef void state_cut(self, Int count) noexcept nogil
