cimport cython

from adapters.flat.builder cimport Builder
from adapters.flat.conditions cimport Formula
from adapters.flat.forms cimport Form

cdef type Constraint, Global, IntVar
cdef dict _VALUES, _CONDITIONS, _POSTS
cdef int _DEEPEST


cdef class Translator(Builder):
    cdef readonly dict index, translated
    cdef dict _conditions
    cdef list _needs
    cdef int _depth

    cpdef need(self, condition)
    cpdef require_needs(self)
    cpdef Form form(self, node, result=*)

    @cython.locals(at=Py_ssize_t, factors=list, form=Form)
    cpdef Form summed(self, node)
    cpdef list forms(self, nodes)
    cpdef tuple partial(self, node, result=*)
    cpdef condition(self, node)
    cpdef list conditions(self, nodes)
    cdef _handler(self, dict registry, node)
    cdef list _descend(self, node)

    @cython.locals(formula=Formula)
    cdef _ascend(self, list outer, condition)
