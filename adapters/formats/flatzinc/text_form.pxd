cimport cython

from adapters.formats.flatzinc.items cimport Items
from adapters.formats.flatzinc.program cimport Call

ctypedef Py_ssize_t Place

cdef str _DEFINES
cdef Place _ITEMS_AT_ONCE


@cython.final
cdef class TextForm:
    cdef Items _items
    cdef list _strings
    cdef dict _types
    cdef object _notes

    @cython.locals(items=Items, start=Place, end=Place, counted=Place, done=Place, rest=Place)
    cpdef read(self, str text)
    cdef bint _item(self, str text, Place start, Place end) except -1

    @cython.locals(keyword=Place, first=Place, last=Place, opening=Place, closing=Place)
    cdef _constraint(self, str text, Place start, Place end)

    @cython.locals(defines=Place, first=Place, found=dict)
    cdef _annotate(self, Call call, str text, Place start, Place end)

    @cython.locals(colon=Place, first=Place, last=Place, equals=Place, found=dict)
    cdef _declaration(self, str text, Place start, Place end)


cdef Place _past_space(str text, Place at) except -1

@cython.locals(mark=Py_UCS4, plain=bint)
cdef Place _past_word(str text, Place at) except -1
