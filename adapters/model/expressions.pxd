cimport cython


cdef tuple _first(items, Py_ssize_t count)

@cython.locals(variable_kind=type, above=list)
cpdef tuple walk(root, skip=*)
