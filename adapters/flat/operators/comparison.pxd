from adapters.flat.translator cimport Translator

cdef type Constraint, IntVar

cdef _saturated(Translator translator, node)
cdef _exact(Translator translator, node)
cdef bint _is_function(node) except -1
cdef tuple _ordered(node)
cdef bint _post_precedence(Translator translator, node) except -1
cdef _equality(Translator translator, left, right)
cdef _inequality(Translator translator, low, gap, high)
