cimport cython


cdef class Call


@cython.final
cdef class Term:
    cdef public object name, domain, lo, hi, expr
    cdef public bint auxiliary, boolean
    cdef public int uses, depth
    cdef public Py_ssize_t size
    cdef public Call definition

    cpdef restrict(self, domain)


@cython.locals(term=Term)
cpdef tuple exprs(terms)


@cython.final
cdef class Call:
    cdef public object label, predicate
    cdef public list arguments, terms
    cdef public Term control, defines
    cdef public int line
    cdef public bint half, folded

    cpdef list operands(self)
