cimport cython

cdef type And, Comparison, Const, Not, Or, Sum

cdef bint _within(value, domain) except -1
cdef dict _given(values)
cpdef evaluate_nodes(order, dict known)

@cython.locals(at=Py_ssize_t, factors=list)
cdef _sum(node, dict known)
cdef _junction(tuple parts, bint every, dict known)
cdef _other(node, dict known)
