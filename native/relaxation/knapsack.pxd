cimport cython

from native.kernel.literals cimport Int, Long, vector
from native.relaxation.combination cimport Combination
from native.relaxation.pool cimport Pool


cdef struct Piece:  # how far a column, or the sum of a row, is from one of its bounds
    Long factor
    Long result  # its factor in the cut
    Long width
    double value
    double norm
    Int item  # a column, or the complement of a row
    bint high  # it counts down from the upper bound


cdef struct Tie:  # a row that bounds a column by a Boolean
    double distance
    Int row
    Int factor  # of the column: 1 or -1


@cython.final
cdef class Knapsack:
    cdef Pool pool
    cdef Combination scratch
    cdef vector[Tie] ties  # by 2 * column + (1 for an upper bound): the tightest
    cdef vector[Piece] pieces
    cdef Long bound

    cdef void find_ties(self) noexcept nogil
    cdef double freedom(self, Int column) noexcept nogil
    cdef bint load(self, Combination equation, Int sign, bint tying) noexcept nogil
    cdef void untie(self, Int column) noexcept nogil
    cdef void add_piece(self, Int item, Long factor, Long lo, Long hi, double value) noexcept nogil
    cdef void flip(self, Int at) noexcept nogil
    cdef bint offer(self, Long bound, Int longest) noexcept nogil
