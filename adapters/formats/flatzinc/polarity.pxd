cimport cython

from adapters.formats.flatzinc.program cimport Call, Term


@cython.locals(call=Call, definition=Call, result=Term, held=list)
cpdef set completable(program, kept)
cdef _opposed(Call call)
