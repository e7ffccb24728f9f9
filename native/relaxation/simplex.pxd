cimport cython

from native.kernel.literals cimport Int, Long, Ranked, vector
from native.relaxation.basis cimport Basis
from native.relaxation.factoriser cimport Factoriser
from native.relaxation.sparse cimport Entry


cdef enum:  # how a solve ends
    UNFINISHED = 0
    OPTIMAL = 1
    TOO_COSTLY = 2
    INFEASIBLE = 3


@cython.final
cdef class Simplex:
    cdef Int width
    cdef vector[vector[Entry]] rows
    cdef vector[vector[Entry]] columns
    cdef vector[double] costs
    cdef Basis basis
    cdef Factoriser factoriser
    cdef bint stale  # the factors are not those of the basic items
    cdef bint reshaped  # nor the columns those of the rows
    cdef Long due  # the work at which factorising again pays
    cdef Long factorising  # the work that it last took
    cdef Long pivots

    # By item: the columns, then one for each row, its value.
    cdef vector[double] lo
    cdef vector[double] hi
    cdef vector[double] value
    cdef vector[double] reduced
    cdef vector[double] weights  # the squared length of a basic item's row of the inverse
    cdef vector[char] basic
    cdef vector[signed char] ways  # in which it can leave its bound: 1, -1, or 0
    cdef double cost

    cdef vector[double] excess  # by row: how far its basic item is out of bounds
    cdef vector[double] pending  # by row: moves at bounds that the basic items have yet to follow
    cdef vector[double] inverse  # the leaving row of the inverse
    cdef vector[Int] inverse_rows
    cdef vector[double] line  # by item: that row times the matrix
    cdef vector[Int] line_items
    cdef vector[double] change  # the entering column times the inverse
    cdef vector[Int] change_rows
    cdef vector[Ranked] breakpoints
    cdef vector[Int] flips
    cdef vector[double] multipliers  # by row

    cdef void add_row(self, vector[Entry]* entries, double lo, double hi) noexcept nogil
    cdef void drop_row(self, Int row) noexcept nogil
    cdef void set_bounds(self, Int item, double lo, double hi) noexcept nogil
    cdef Int solve(self, double cutoff, Long work, Long pivots) noexcept nogil
    cdef Int iterate(self, double cutoff, Long work, Long pivots) noexcept nogil
    cdef void refresh(self) noexcept nogil
    cdef void rest(self, Int item) noexcept nogil
    cdef void move(self, Int item, double value) noexcept nogil
    cdef void add_column(self, double* target, Int item, double factor) noexcept nogil
    cdef void follow(self) noexcept nogil
    cdef void measure(self, Int row) noexcept nogil
    cdef Int leaving(self) noexcept nogil
    cdef void invert(self, Int row) noexcept nogil
    cdef void express(self) noexcept nogil
    cdef Int entering(self, double excess) noexcept nogil
    cdef void pivot(self, Int row, Int item) noexcept nogil
    cdef void reweigh(self, Int row, Int item) noexcept nogil
    cdef void copy(self, Simplex other) noexcept nogil
