cimport cython

from native.kernel.literals cimport Int, Keyed, Long, Ranked, vector
from native.relaxation.knapsack cimport Knapsack


@cython.final
cdef class Covers:
    cdef Knapsack knapsack
    cdef vector[Ranked] ranked
    cdef vector[Keyed] cover  # minus the factor of each of its pieces
    cdef vector[Long] steps

    cdef bint cut(self, Int longest) noexcept nogil
    cdef bint choose(self, Long room) noexcept nogil
    cdef void lift(self, Long room) noexcept nogil
