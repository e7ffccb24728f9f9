from native.kernel.kernel cimport Propagator
from native.kernel.literals cimport Int, Lit, Long, vector
from native.relaxation.combination cimport Combination


cdef extern from *:
    """
    struct PathmendRise {
        long long gain, factor;
        int var;
        bool operator<(const PathmendRise& other) const {
            return gain < other.gain || (gain == other.gain && var < other.var);
        }
    };
    """
    cdef cppclass Rise "PathmendRise":  # a term that is above its least at the root
        Long gain
        Long factor
        Int var


cdef struct Conclusion:
    Long factor  # of the term that was bounded; 0 for a failure
    Long least  # its lower bound then
    Long slack
    Int first  # its rises
    Int end


cdef class Inference(Propagator):
    cdef vector[Int] variables  # by column
    cdef Combination sum
    cdef vector[Rise] rises
    cdef vector[Conclusion] conclusions
    cdef Int concluded  # a cell: how many of them belong to the path

    cdef bint enforce(self, double noise) noexcept nogil
    cdef void list_rises(self) noexcept nogil
    cdef void explain(self, Long data, Lit lit, Int event) noexcept nogil
