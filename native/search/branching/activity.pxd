from native.kernel.literals cimport Int, Lit, Long, Ranked, vector
from native.search.components cimport Branching, Context


cdef class ActivityBranching(Branching):
    cdef double decay
    cdef double increment
    cdef list leading
    cdef list deferred
    # The vectors below are by variable >> 1.
    cdef vector[double] activity
    cdef vector[char] waits  # it is deferred
    cdef vector[Long] focus  # the latest conflict asked whether it is at least this
    cdef vector[Long] furthest  # its value on the longest path without a conflict, or NOTHING
    cdef vector[Int] places  # in the heap, -1 if taken, or QUIET
    cdef vector[Int] heap
    cdef vector[Int] taken  # fixed variables that have left the heap
    cdef Int standing  # a cell: how many of `taken` are sure to be fixed still
    cdef vector[Ranked] quiet
    cdef Int passed  # a cell: how many of those are fixed, or no longer quiet
    cdef Long period  # conflicts with or without `furthest`; 0 if it is never used
    cdef Long period_ends
    cdef Int longest  # the events of that path; -1 in a period without it

    cdef void bind(self, Context context)
    cdef void grow(self) noexcept nogil
    cdef Int select(self) except -1 nogil
    cdef Int notice(self) except -1 nogil
    cdef void note_progress(self) noexcept nogil
    cdef Int best_beside(self, Int rival) noexcept nogil
    cdef bint is_free(self, Int item) noexcept nogil
    cdef Lit split(self, Int var) noexcept nogil
    cdef bint is_behind(self, Int item, Int other) noexcept nogil
    cdef void insert(self, Int item) noexcept nogil
    cdef void rise(self, Int item) noexcept nogil
    cdef void pop(self) noexcept nogil
