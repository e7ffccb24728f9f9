cimport cython

from native.kernel.literals cimport Int, Long, vector


cdef extern from *:
    """
    static const double PATHMEND_ROOM = 1152921504606846976.0;
    """
    const double ROOM "PATHMEND_ROOM"  # 2^60: a Long holds a few sums of this magnitude


cdef struct Term:
    Long factor
    Int column


cdef struct Row:
    Long lo
    Long hi
    double magnitude  # no partial sum of it, with a bound, exceeds this
    double norm
    double activity  # at `values`, when last measured
    Int age  # how long it has been of no use
    bint held  # by the simplex
    bint cut


@cython.final
cdef class Pool:
    cdef vector[Long] lo  # by column: its bounds at the root
    cdef vector[Long] hi
    cdef vector[double] values  # by column: the latest solution
    cdef vector[Row] rows
    cdef vector[vector[Term]] terms  # by row; none if its place is free
    cdef vector[Int] free
    cdef Int given  # the rows before this are the model's
    cdef vector[Term] draft  # of the row being added
    cdef Long bound
    cdef Long work

    cdef Int store(self, Long lo, Long hi, bint cut) noexcept nogil
    cdef void describe(self, Int row) noexcept nogil
    cdef void discard(self, Int row) noexcept nogil
    cdef double measure(self, Int row) noexcept nogil
    cdef bint offer(self, Int longest) noexcept nogil
    cdef Long extreme(self, Int sign) noexcept nogil
    cdef void tighten(self) noexcept nogil
    cdef void divide(self, Long divisor) noexcept nogil
    cdef void reduce(self) noexcept nogil
    cdef double depth(self) noexcept nogil


cdef inline Long size_of(Long number) noexcept nogil:
    return number if number >= 0 else -number


cdef inline bint is_boolean(Pool pool, Int column) noexcept nogil:
    return pool.hi[column] - pool.lo[column] == 1
