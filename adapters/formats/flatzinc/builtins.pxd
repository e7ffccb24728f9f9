from adapters.formats.flatzinc.program cimport Term

cdef type Constraint

cpdef truth(Term term)
cpdef list truths(terms)
cpdef _compare(op, Term left, Term right)
