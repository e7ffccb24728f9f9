# cython: cdivision=True
# Sparse vectors in floating point.

from native.kernel.literals cimport Int, vector


cdef struct Entry:
    double value
    Int at  # its column in a row, and its row in a column


cdef extern from "<algorithm>" namespace "std" nogil:
    void make_heap[Iterator](Iterator, Iterator)
    void pop_heap[Iterator](Iterator, Iterator)


# Cython's own assignment goes through a new vector.
cdef extern from *:
    """
    template <class T> static void pathmend_copy_into(std::vector<T>& to, std::vector<T>& from) {
        to = from;
    }
    """
    void copy_into "pathmend_copy_into"[T](vector[T]& target, vector[T]& source) noexcept nogil


cdef inline void scatter(double* target, double factor, Entry* entries, Int size) noexcept nogil:
    cdef Int at
    for at in range(size):
        target[entries[at].at] += factor * entries[at].value


cdef inline double gather(double* source, Entry* entries, Int size) noexcept nogil:
    cdef double total = 0
    cdef Int at
    for at in range(size):
        total += source[entries[at].at] * entries[at].value
    return total


cdef inline double take_out(vector[Entry]* entries, Int at) noexcept nogil:
    """Remove an entry that is there, and return its value."""
    cdef Entry* entry = &entries.back()
    while entry.at != at:
        entry -= 1
    cdef double value = entry.value
    entry[0] = entries.back()
    entries.pop_back()
    return value
