cimport cython

from adapters.formats.flatzinc.program cimport Term

cdef Py_ssize_t _TERMS_AT_ONCE


@cython.locals(mark=Py_UCS4)
cpdef str compact(str text)

@cython.locals(at=Py_ssize_t, end=Py_ssize_t, size=Py_ssize_t)
cpdef list split_items(str text)

@cython.locals(first=Py_UCS4, mark=Py_UCS4, depth=Py_ssize_t, end=Py_ssize_t, size=Py_ssize_t)
cdef Py_ssize_t _item_end(str text, Py_ssize_t start) except -1


@cython.final
cdef class Values:
    cdef readonly dict named, arrays, sets, set_variables, set_arrays
    cdef readonly object floats, terms
    cdef dict _numbers

    cpdef Term term(self, str token)
    cpdef bint declared(self, str name) except -1

    @cython.locals(at=Py_ssize_t, end=Py_ssize_t, last=Py_ssize_t)
    cpdef list array(self, str token)
    cpdef numbers(self, str token)

    @cython.locals(term=Term, terms=list)
    cpdef argument(self, Py_UCS4 letter, str token, list mentioned)


@cython.locals(term=Term)
cpdef bint all_boolean(list terms) except -1
cpdef number(Term term)
