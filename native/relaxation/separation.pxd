cimport cython

from native.kernel.literals cimport Int, Long, Ranked, vector
from native.relaxation.cliques cimport Cliques
from native.relaxation.combination cimport Combination
from native.relaxation.covers cimport Covers
from native.relaxation.knapsack cimport Knapsack
from native.relaxation.mixed_rounding cimport MixedRounding
from native.relaxation.pool cimport Pool
from native.relaxation.program cimport Program
from native.relaxation.simplex cimport Simplex
from native.rng cimport Random


@cython.final
cdef class Separation:
    cdef Program program
    cdef Pool pool
    cdef Simplex simplex
    cdef Combination equation
    cdef Knapsack knapsack
    cdef MixedRounding rounding
    cdef Covers covers
    cdef Cliques cliques
    cdef Random random
    cdef vector[Ranked] ranked
    cdef Int longest  # terms of a cut from the tableau
    cdef Int start  # the row from which paths go on

    cdef void separate(self, bint dense) noexcept nogil
    cdef void from_tableau(self, Long work) noexcept nogil
    cdef void from_paths(self, Long work) noexcept nogil
    cdef bint extend_path(self) noexcept nogil
    cdef Int partner(self, Int column) noexcept nogil
