cimport cython

from adapters.flat.builder cimport Builder


cdef class Formula:
    cdef public int depth
    cdef public bint atomic

    cpdef enforce(self, Builder builder, tuple when)
    cpdef key(self, Builder builder)
    cpdef known(self, Builder builder)
    cpdef reified(self, Builder builder)
    cpdef implied(self, Builder builder)


cpdef _one_way(Builder builder, Formula formula)

@cython.locals(opposite=Formula)
cpdef _both_ways(Builder builder, Formula formula)

@cython.locals(formula=Formula)
cpdef require(Builder builder, condition, tuple when=*)

@cython.locals(formula=Formula)
cpdef reify(Builder builder, condition)

cdef _join(parts, bint every)
cdef bint _is_simple(condition) except -1


cdef class _Junction(Formula):
    cdef list parts
    cdef bint every, _enforced
    cdef _Junction _negation
    cdef object _literal, _implied

    cpdef enforce(self, Builder builder, tuple when)
    cpdef known(self, Builder builder)
    cpdef reified(self, Builder builder)
    cpdef implied(self, Builder builder)
    cdef _spell_out(self, Builder builder, tuple when)

    @cython.locals(inner=_Junction, stack=list)
    cdef list _members(self)


cdef class _Equivalence(Formula):
    cdef object literal, other

    @cython.locals(whole=_Junction)
    cpdef enforce(self, Builder builder, tuple when)
    cpdef key(self, Builder builder)
