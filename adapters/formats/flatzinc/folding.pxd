cimport cython

from adapters.formats.flatzinc.program cimport Call, Term

cdef Py_ssize_t _SMALL, _DEEPEST, _LONGEST_CHAIN


@cython.locals(call=Call, term=Term, target=Term)
cpdef list foldable(program)

@cython.locals(call=Call, term=Term, used=Term, size=Py_ssize_t, depth=int)
cdef list _chosen(list stack)
cdef Term _target(Call call)
cdef _solved_for(Term term, Call call)
cdef bint _rules_out_nothing(Term term, Call call) except -1
cpdef relation(Call call)
cpdef definition(Term term, Call call)
