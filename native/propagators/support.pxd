from native.kernel.cases cimport Cases
from native.kernel.kernel cimport Propagator
from native.kernel.literals cimport Int, Lit, Long, vector


cdef struct Candidate:
    Long offset
    Lit condition
    Int var


cdef class Support(Propagator):
    cdef Int result
    cdef vector[Candidate] candidates
    cdef Int witnesses  # a cell: two candidates, in its halves, that leave nothing to infer; or -1

    cdef bint notify(self, Int tag, Long old, Long now) noexcept nogil
    cdef void rely_on(self, Int one, Int other) noexcept nogil
    cdef Int propagate(self) except -1 nogil
    cdef void explain(self, Long data, Lit lit, Int event) noexcept nogil
    cdef bint describe(self, Cases cases, Int aspect) noexcept nogil
