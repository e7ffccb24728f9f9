cimport cython

from native.kernel.analysis cimport Analysis
from native.kernel.kernel cimport Kernel
from native.kernel.literals cimport Int, Lit, Long, vector
from native.kernel.trail cimport Trail
from native.rng cimport Random


@cython.final
cdef class Context:
    cdef readonly Kernel kernel
    cdef Trail trail
    cdef readonly Analysis analysis
    cdef readonly Random random
    cdef readonly dict variables  # the kernel's number for each of the user's
    cdef bint checking  # a filter written in Python is running

    cdef vector[Long] target  # by variable >> 1: the value to steer towards, or NOTHING
    cdef vector[char] derived  # by variable >> 1: 1 + the sign whose lower bound is its value
    cdef vector[Long] path  # by signed variable: the strongest bound on a repairable path
    cdef Int objective  # the signed variable to minimise, or -1
    cdef Int base  # the level of the assumptions, 0 without any
    cdef Int clause  # where the latest nogood is stored, or -1
    cdef bint gave_up
    cdef Long absent  # the kernel's ticks that went to other searches

    cdef readonly Long conflicts
    cdef readonly Long decisions
    cdef readonly Long restarts
    cdef readonly Long solutions

    cdef void grow(self) noexcept nogil


cdef class Component:
    cdef Context context
    cdef Kernel kernel
    cdef Trail trail
    cdef Analysis analysis
    cdef object view

    cdef void bind(self, Context context)
    cdef void grow(self) noexcept nogil


cdef class Filter(Component):
    cdef Int filter(self, Long limit) except -1 nogil


cdef class Learning(Component):
    cdef Int learn(self) except -1 nogil
    cdef Int prune(self) except -1 nogil
    cdef Int admits(self, Lit decision) except -1 nogil


cdef class Branching(Component):
    cdef Lit decision
    cdef bint filling  # the decision only fills in values that the others have all but settled

    cdef Int select(self) except -1 nogil
    cdef Int notice(self) except -1 nogil


cdef class Moving(Component):
    cdef readonly Branching branching
    cdef Learning learning
    cdef Int cursor  # a cell: the variables below this are fixed

    cdef Int propose(self) except -1 nogil
    cdef Int extend(self) except -1 nogil
    cdef Int repair(self) except -1 nogil
    cdef void resume(self, bint afresh) noexcept nogil
