from native.kernel.literals cimport Int, Lit, Long, Ranked, vector
from native.relaxation.propagator cimport Relaxation
from native.search.branching.opening cimport Opening
from native.search.components cimport Context


cdef class RoundingBranching(Opening):
    cdef Relaxation relaxation
    cdef vector[double] gains  # by 2 * column + (1 for up): the sum of the costs a unit so far
    cdef vector[double] counts
    cdef double all_gains
    cdef double all_counts
    cdef Int tried  # the latest rounding, until its cost is known, or -1
    cdef Int tried_level
    cdef double tried_distance
    cdef double tried_from  # the relaxation's cost before it
    cdef vector[Ranked] candidates
    cdef Long creeping  # decisions on wide variables since the latest solution
    cdef Long patience  # after so many, such variables are left to `rest`
    cdef Long solutions
    cdef bint diving
    cdef vector[Lit] batch  # roundings to take before the next solve, the last first
    cdef Long trying  # the ticks spent on trials
    cdef Long whole  # the solve whose values were last found to be whole
    cdef Int filled  # and the columns before this have taken theirs

    cdef void bind(self, Context context)
    cdef Int notice(self) except -1 nogil
    cdef Int select(self) except -1 nogil
    cdef bint follows(self, Int column) noexcept nogil
    cdef bint list_candidates(self) noexcept nogil
    cdef void start_batch(self) noexcept nogil
    cdef bint continue_batch(self) noexcept nogil
    cdef void choose_rounding(self) noexcept nogil
    cdef double try_rounding(self, Int rounding) noexcept nogil
    cdef void round(self, Int rounding) noexcept nogil
    cdef bint fill(self) noexcept nogil
    cdef double distance(self, Int rounding) noexcept nogil
    cdef double estimate(self, Int rounding) noexcept nogil
    cdef void note(self, Int rounding, double gain) noexcept nogil
    cdef void learn(self, double cost) noexcept nogil
