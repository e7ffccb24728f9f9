cimport cython

from adapters.flat.builder cimport Builder
from adapters.flat.conditions cimport Formula
from adapters.flat.forms cimport Form


cpdef at_most(Builder builder, Form left, right)
cpdef equal(Builder builder, Form left, right)
cpdef compared(Builder builder, variable, str op, value)
cdef _divisor(dict terms)

@cython.locals(terms=dict)
cdef _reduced(Form form, op)


cdef class _Relation(Formula):
    cdef dict terms
    cdef str op
    cdef object bound

    cpdef key(self, Builder builder)
    cpdef enforce(self, Builder builder, tuple when)
    cdef _as_clauses(self, Builder builder, tuple when)
    cpdef reified(self, Builder builder)
