cimport cython

from native.kernel.literals cimport Int, Long, vector
from native.relaxation.pool cimport Pool, Term
from native.relaxation.sparse cimport Entry


@cython.final
cdef class Combination:
    cdef Pool pool
    cdef vector[Long] factors  # by column
    cdef vector[char] listed
    cdef vector[Int] columns  # among them, all whose factor is not 0
    cdef vector[Term] parts  # the weight of each row, whose number stands for a column
    cdef double magnitude

    cdef void clear(self) noexcept nogil
    cdef void add_term(self, Int column, Long factor) noexcept nogil
    cdef bint add_row(self, Int row, Long weight) noexcept nogil
    cdef bint multiply(self, Long factor) noexcept nogil
    cdef double approximate(self, vector[Entry]* multipliers, double room) noexcept nogil
    cdef Long most(self) noexcept nogil
