cimport cython


@cython.final
@cython.no_gc
cdef class Form:
    cdef readonly dict terms
    cdef readonly object constant

    @cython.locals(form=Form)
    cpdef Form minus(self, other)


@cython.locals(form=Form)
cpdef Form total(forms)

cdef _accumulate(dict terms, Form form, sign)
cpdef tuple term_key(dict terms)
