cimport cython

from native.kernel.literals cimport Int, vector
from native.relaxation.basis cimport Basis
from native.relaxation.sparse cimport Entry


@cython.final
cdef class Factoriser:
    cdef Basis basis
    cdef vector[Int] chosen  # the basic columns, which are numbered by their place here
    cdef vector[vector[Entry]] active  # by column: what is left to eliminate
    cdef vector[vector[Entry]] finished  # and its entries in U
    cdef vector[char] done
    cdef vector[vector[Int]] patterns  # by row: its columns, those that are done among them
    cdef vector[Int] counts  # and how many are not
    cdef vector[vector[Int]] buckets  # by length: columns that have had it
    cdef Int shortest  # no bucket below this has a column
    cdef vector[Int] singles  # rows that have had one column
    cdef vector[double] ratios  # by row: the step of L being made
    cdef vector[Int] seen
    cdef Int row  # of the next pivot
    cdef Int column

    cdef void factorise(self, vector[vector[Entry]]* columns, char* basic) noexcept nogil
    cdef void load(self, vector[vector[Entry]]* columns, char* basic) noexcept nogil
    cdef void file(self, Int column) noexcept nogil
    cdef bint choose(self) noexcept nogil
    cdef void retire(self, Int column) noexcept nogil
    cdef void eliminate(self) noexcept nogil
    cdef void subtract(self, Int column, double value) noexcept nogil
    cdef void place(self, Int row, Int item, double pivot) noexcept nogil
