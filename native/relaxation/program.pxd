cimport cython

from native.kernel.literals cimport Int, Long, Ranked, vector
from native.relaxation.pool cimport Pool
from native.relaxation.simplex cimport Simplex
from native.relaxation.sparse cimport Entry


cdef struct Status:
    double weight
    bint basic


@cython.final
cdef class Program:
    cdef Pool pool
    cdef Simplex simplex
    cdef Simplex saved  # while a trial changes it
    cdef vector[double] units  # by column: what the simplex counts as 1
    cdef double cost_unit
    cdef double nudged  # the most that the nudges of the costs add up to
    cdef double nudged_least
    cdef vector[Int] held  # by row of the simplex: its number in the pool
    cdef vector[double] scales  # and the factor on it
    cdef vector[Entry] entries  # of a row, or the multipliers of the pool's rows
    cdef vector[Ranked] broken
    cdef vector[double] dense
    cdef vector[Status] remembered  # by column, then by row of the pool

    cdef double cost(self) noexcept nogil
    cdef Int solve(self, double ceiling, Long work) noexcept nogil
    cdef double try_bounds(self, Int column, Long lo, Long hi, double ceiling,
                           Long pivots) noexcept nogil
    cdef double cutoff(self, double ceiling) noexcept nogil
    cdef double reach(self) noexcept nogil
    cdef void remember(self) noexcept nogil
    cdef void recall(self) noexcept nogil
    cdef void read_multipliers(self, double* multipliers, double factor) noexcept nogil
    cdef void hold(self, Int row) noexcept nogil
    cdef void scale(self, Int row, double factor) noexcept nogil
    cdef Int hold_broken(self, Int most, Int most_cuts) noexcept nogil
    cdef bint is_parallel(self, Int row, Int first) noexcept nogil
    cdef void grow_older(self, Int step) noexcept nogil
    cdef void release(self, Int age) noexcept nogil
    cdef void drop_fixed(self) noexcept nogil
