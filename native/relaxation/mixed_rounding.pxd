cimport cython

from native.kernel.literals cimport Int, Long, Ranked, vector
from native.relaxation.knapsack cimport Knapsack


@cython.final
cdef class MixedRounding:
    cdef Knapsack knapsack
    cdef vector[Ranked] inner  # the pieces that are off their bounds, the furthest first
    cdef vector[Long] tried
    cdef Long divisor  # the best so far
    cdef double deepest

    cdef bint cut(self, Long hint, Int longest) noexcept nogil
    cdef bint improves(self, Long divisor) noexcept nogil
