cimport cython

from adapters.formats.flatzinc.program cimport Call, Term
from adapters.formats.flatzinc.values cimport Values


@cython.final
cdef class Items:
    cdef readonly object program
    cdef readonly Values values
    cdef public Py_ssize_t line
    cdef object _variables
    cdef dict _meanings, _plain

    @cython.locals(values=Values, signature=str, at=Py_ssize_t, call=Call)
    cpdef Call constraint(self, str name, list tokens)

    @cython.locals(values=Values, term=Term)
    cpdef declare(self, str name, str kind, bint variable, size, value, bint introduced)

    @cython.locals(values=Values, term=Term)
    cdef _numbers(self, str name, str kind, bint variable, size, value)
