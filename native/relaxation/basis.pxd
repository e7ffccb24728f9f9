cimport cython

from native.kernel.literals cimport Int, Long, vector
from native.relaxation.sparse cimport Entry


@cython.final
cdef class Basis:
    cdef Int size
    cdef vector[Int] items  # by row: the basic item whose pivot is in it

    # Steps of elimination: first those of L, each a column, then those of the updates, each a row.
    cdef vector[Int] pivots
    cdef vector[Int] starts  # in `steps`, and its end
    cdef vector[Entry] steps
    cdef Int lower  # how many are of L

    cdef vector[double] diagonal  # U, with each column numbered as the row of its pivot
    cdef vector[vector[Entry]] above
    cdef vector[vector[Entry]] beside
    cdef vector[Int] order  # in which U is triangular; `size` where a pivot has moved to the end
    cdef vector[Int] ranks  # by row: its place in `order`

    cdef vector[Entry] spike  # the entering column, before U is applied
    cdef vector[Entry] trace  # the leaving row, after U alone is
    cdef Long work  # in steps of about a nanosecond

    cdef void solve(self, double* column, vector[Int]* found, bint entering) noexcept nogil
    cdef void solve_row(self, double* row, Int first) noexcept nogil
    cdef void exchange(self, Int row, Int item, double pivot) noexcept nogil
    cdef void copy(self, Basis other) noexcept nogil
