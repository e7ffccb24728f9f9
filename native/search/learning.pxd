from native.kernel.literals cimport Int, Lit, Long, vector
from native.search.components cimport Learning


cdef class ConflictSets(Learning):
    cdef Int learn(self) except -1 nogil
    cdef Int prune(self) except -1 nogil
    cdef Int admits(self, Lit decision) except -1 nogil


cdef class NoLearning(ConflictSets):
    cdef Int learn(self) except -1 nogil


cdef class TabuList(ConflictSets):
    cdef vector[vector[Lit]] nogoods  # a ring
    cdef size_t size
    cdef size_t oldest

    cdef Int learn(self) except -1 nogil
    cdef Int admits(self, Lit decision) except -1 nogil


cdef class NogoodLearning(ConflictSets):
    cdef double room
    cdef double growth
    cdef double decay
    cdef Int glue
    cdef Int shared_glue  # nogoods within it go to other threads
    cdef Int shared_size  # if their signed variables are below this
    cdef vector[Lit] outbox  # each clause: (glue, size), then its literals
    cdef vector[Lit] inbox

    cdef Int learn(self) except -1 nogil
    cdef void pack(self) noexcept nogil
    cdef void unpack(self) noexcept nogil
    cdef Int prune(self) except -1 nogil
