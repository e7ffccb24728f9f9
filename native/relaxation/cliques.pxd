cimport cython

from native.kernel.literals cimport Int, Keyed, Long, Ranked, vector
from native.relaxation.pool cimport Pool


@cython.final
cdef class Cliques:
    # A literal is 2 * column, for the upper of its two values, or one more for the lower.
    cdef Pool pool
    cdef vector[vector[Int]] groups  # of literals of which at most one holds
    cdef vector[vector[Int]] memberships  # by literal
    cdef vector[Long] stamps  # by literal: `stamp`, if it excludes the one last looked at
    cdef Long stamp
    cdef vector[char] covered  # by literal: it is in a cut of this round
    cdef vector[Keyed] weights
    cdef vector[Ranked] candidates
    cdef vector[Int] clique
    cdef Int start

    cdef void read(self, Int row, Int sign) noexcept nogil
    cdef void separate(self, Long work) noexcept nogil
    cdef bint grow(self, Int seed) noexcept nogil
    cdef void mark(self, Int literal, bint listing) noexcept nogil
    cdef double value(self, Int literal) noexcept nogil
