cimport cython

from native.kernel.analysis cimport Analysis
from native.kernel.kernel cimport Kernel
from native.kernel.literals cimport Int, Lit, Long, vector
from native.kernel.trail cimport Trail
from native.search.components cimport Context, Filter, Learning, Moving


cdef extern from *:
    """
    static int pathmend_catching(int (*step)(void*), void* search) { return step(search); }
    """
    int catching "pathmend_catching"(int (*step)(void*) except -1 nogil, void*) except + nogil


@cython.final
cdef class Search:
    cdef readonly Context context
    cdef Kernel kernel
    cdef Trail trail
    cdef Analysis analysis
    cdef Filter propagation
    cdef Learning learning
    cdef Moving moving

    cdef vector[Lit] assumptions
    cdef bint retractable
    cdef Long ceiling  # the objective must not exceed this
    cdef vector[Long] best  # by variable >> 1: the latest solution
    cdef vector[Lit] clash
    cdef bint exhausted
    cdef bint busy
    cdef size_t known  # how many signed variables the components have room for
    cdef Long left_at  # the kernel's ticks at the end of its last slice
    cdef Long tick_limit
    cdef Long conflict_limit

    cdef Int loop(self) except -1 nogil
    cdef Int record(self) except -1 nogil
    cdef void assume_all(self) noexcept nogil
    cdef void keep_solution(self) noexcept nogil
    cdef void tighten(self, Long ceiling) noexcept nogil
    cdef void rewind(self, bint afresh)
