from adapters.flat.forms cimport Form

cdef Py_ssize_t _FEW_LITERALS, _STEPS_PER_CHECKPOINT


cdef class Builder:
    cdef readonly object flat
    cdef readonly frozenset accepts
    cdef readonly list domains, lows, highs
    cdef readonly dict shared
    cdef public object origin
    cdef bint _defining
    cdef list _primitives
    cdef dict _gates, _constants, _shifts
    cdef object _checkpoint
    cdef Py_ssize_t _steps

    cpdef tick(self, Py_ssize_t steps=*)
    cpdef emit(self, primitive)
    cpdef clause(self, literals)
    cpdef gate(self, list literals, bint every)
    cdef _any_of(self, list options, bint negated)
    cdef _definition(self, primitive)
    cpdef fresh(self, domain=*)
    cpdef constant(self, value)
    cpdef share(self, key, make)
    cpdef Form view(self, variable)
    cpdef Form indicator(self, literal)
    cpdef tuple bounds(self, Form form)
    cpdef values(self, Form form)
    cpdef variable(self, Form form)
    cpdef at_least(self, variable, value)
    cpdef equals(self, variable, value)
    cpdef bint allows(self, variable, value) except -1
    cpdef bint is_boolean(self, variable) except -1
    cdef _atom(self, variable, op, value)


cdef list _disjuncts(literals)
