from native.kernel.cases cimport Cases
from native.kernel.kernel cimport Propagator
from native.kernel.literals cimport Int, Keyed, Lit, Long, vector


cdef struct Term:
    Long factor  # positive
    Long reach  # factor times the width of the variable's first domain
    Int var


cdef struct Rise:  # of a term's lower bound, above the root
    Long now
    Long total  # by how much this and the earlier ones have raised the sum
    Int term


cdef class Linear(Propagator):
    cdef vector[Term] terms  # longest reach first
    cdef vector[Lit] conditions
    cdef Long bound

    # Only for a long sum:
    cdef Long base  # its least value at the root, or NOTHING if that has to be added up again
    cdef vector[Rise] rises
    cdef Int risen  # a cell: how many of those stand; -1 for a short sum
    cdef Int passed  # a cell: the terms before this one are fixed
    cdef vector[char] met  # by term, while explaining
    cdef vector[Keyed] slight  # (gain, place in the premises) of those that might be spared

    cdef bint notify(self, Int tag, Long old, Long now) noexcept nogil
    cdef Int propagate(self) except -1 nogil
    cdef Long least(self) noexcept nogil
    cdef Long gather_all(self, Int own, Lit lit, Int event) noexcept nogil
    cdef Long gather_risen(self, Int own, Lit lit, Int count) noexcept nogil
    cdef void explain(self, Long data, Lit lit, Int event) noexcept nogil
    cdef Long spare_slightest(self, Int first, Long excess) noexcept nogil
    cdef bint describe(self, Cases cases, Int aspect) noexcept nogil
