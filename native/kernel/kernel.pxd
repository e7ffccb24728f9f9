cimport cython

from native.kernel.cases cimport Cases
from native.kernel.differences cimport Differences
from native.kernel.literals cimport Int, Lit, Long, vector
from native.kernel.nogoods cimport Nogoods
from native.kernel.trail cimport Trail
from native.kernel.values cimport Values


cdef enum:  # how filtering ends
    CONFLICT = 0
    CONSISTENT = 1
    PAUSED = 2  # out of ticks; calling again carries on

cdef enum:  # cheaper propagators run first
    CHEAP = 0
    MODERATE = 1
    COSTLY = 2
    PRIORITIES = 3


cdef struct Subscription:
    Lit condition  # while this is false, the propagator hears nothing
    Int propagator
    Int tag  # what `notify` is told, or -1 to wake the propagator without asking


cdef struct Slot:
    void* propagator
    Lit guard
    short priority
    short queued


cdef class Propagator:
    cdef Trail trail
    cdef readonly Int number

    cdef void enrol(self, Kernel kernel, Int priority)
    cdef bint notify(self, Int tag, Long old, Long now) noexcept nogil
    cdef Int propagate(self) except -1 nogil
    cdef void explain(self, Long data, Lit lit, Int event) noexcept nogil
    cdef bint describe(self, Cases cases, Int aspect) noexcept nogil


cdef class Watchdog:
    cdef Long patience  # how long a streak of events is when it is first inspected

    cdef Int inspect(self, Kernel kernel, Int window) except -1 nogil


@cython.final
cdef class Kernel:
    cdef readonly Trail trail
    cdef readonly Nogoods nogoods
    cdef Differences differences
    cdef Values values

    cdef list propagators
    cdef vector[Slot] slots
    cdef vector[vector[Subscription]] subscriptions  # by signed variable
    cdef vector[vector[Int]] queues  # Cython would never free an array of vectors
    cdef size_t fronts[3]
    cdef Lit guard  # given to each propagator that enrols

    cdef Watchdog watchdog
    cdef Long settled  # `propagations` at the last fixpoint, or the watchdog's last success
    cdef Long suspicious  # and at the watchdog's next turn
    cdef readonly Long propagations
    cdef readonly Long checks  # runs of propagators, and tests of constraints by checking filters

    cdef object audit
    cdef bint auditing
    cdef Int audited

    cdef Int add_variable(self, Long lo, Long hi) noexcept nogil
    cdef Lit equality(self, Int var, Long value) noexcept nogil
    cdef void subscribe(self, Int var, Propagator propagator, Int tag) noexcept
    cdef void subscribe_if(self, Lit condition, Int var, Propagator propagator, Int tag) noexcept
    cdef void schedule(self, Int number) noexcept nogil
    cdef Int propagate(self, Long limit) except -1 nogil
    cdef Int call_watchdog(self) except -1 nogil
    cdef bint dispatch(self) noexcept nogil
    cdef Int run_next(self) except -1 nogil
    cdef void undo(self, Int level) noexcept nogil
    cdef Int explain(self, Int owner, Long data, Lit lit, Int event) except -1 nogil
    cdef Int explain_failure(self) except -1 nogil
    cdef Int show_explanation(self, Int owner, Long data, Lit lit, Int event, size_t first) except -1
    cdef Int show_events(self) except -1 nogil


cdef list as_pairs(Lit* lits, size_t size)
