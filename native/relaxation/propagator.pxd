from native.kernel.literals cimport Int, Long, vector
from native.relaxation.inference cimport Inference
from native.relaxation.pool cimport Pool
from native.relaxation.program cimport Program
from native.relaxation.separation cimport Separation


cdef class Relaxation(Inference):
    cdef Pool pool
    cdef Program program
    cdef Separation separation
    cdef list tours
    cdef vector[void*] separators  # the same, for use without the GIL
    cdef Int objective  # the signed variable to minimise, or -1
    cdef Int goal  # its column
    cdef Long offset  # it is at least the program's cost plus this
    cdef vector[Long] given  # by 2 * column + sign: the lower bound that the simplex has

    cdef Long solves
    cdef Int solved  # a cell: the latest solve on the path that found a solution
    cdef Long began  # the ticks at which work on this node began, or -1
    cdef Long allowance  # of ticks for a node
    cdef bint resting  # while the search takes several decisions at once
    cdef Long charged  # the work that has been counted in ticks
    cdef Long scanned  # the work at the last search of the pool
    cdef Long scanning  # and what that took
    cdef double interval  # calls that are skipped between two runs
    cdef Int skipped
    cdef double last_cost
    cdef Int last_level
    cdef Long streak  # of calls on it
    cdef bint below  # the latest solve was not at the root

    cdef Int open_columns  # at the root, when the rows were last rid of the fixed ones
    cdef Int stalls  # rounds of cuts in a row that have gained little
    cdef Long cutting  # ticks
    cdef readonly Long rounds
    cdef Long rounds_before  # this node
    cdef double uncut  # the cost before any cut
    cdef double last_cut  # and before the latest round
    cdef double root_cost
    cdef bint tableau  # it gives cuts
    cdef readonly bint rooted  # the first work at the root is over
    cdef readonly bint abandoned

    cdef bint notify(self, Int tag, Long old, Long now) noexcept nogil
    cdef bint skips(self) noexcept nogil
    cdef Int propagate(self) except -1 nogil
    cdef Int run(self) noexcept nogil
    cdef bint is_current(self) noexcept nogil
    cdef Int read_bounds(self) noexcept nogil
    cdef void read_root(self) noexcept nogil
    cdef double noise(self) noexcept nogil
    cdef double ceiling(self) noexcept nogil
    cdef bint infer(self, Int outcome) noexcept nogil
    cdef bint add_rows(self) noexcept nogil
    cdef bint cut_root(self) noexcept nogil
    cdef bint wants_tableau(self) noexcept nogil
    cdef void cut_subtours(self) noexcept nogil
    cdef bint is_whole(self) noexcept nogil
    cdef void charge(self) noexcept nogil
