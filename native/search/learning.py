# mypy: disable-error-code="attr-defined,has-type"
"""The learning components: what a search records from a dead end, and when it forgets."""

import cython
from cython.cimports.native.kernel.literals import Int, Lit, Long, at_least, negated
from cython.cimports.native.search.components import Learning

CLAUSES_A_CONFLICT = cython.declare(cython.double, 200)  # whose rewatching one conflict pays for
NOGOODS_A_CONFLICT = cython.declare(cython.double, 4)  # likewise; they are longer


class ConflictSets(Learning):
    """Finds the decisions behind each conflict, for the repair to use. Stores nothing."""

    def learn(self) -> Int:
        return self.analysis.to_decisions()

    def prune(self) -> Int:
        return 0

    def admits(self, decision: Lit) -> Int:
        return True


class NoLearning(ConflictSets):
    """Blames the whole path for each conflict."""

    def learn(self) -> Int:
        if self.kernel.auditing:  # the audit verifies a part of the path, which implies the whole
            self.analysis.to_decisions()
        self.analysis.all_decisions()
        return 0


class TabuList(ConflictSets):
    """Keeps the latest `size` nogoods, and admits no decision that would complete one."""

    def __cinit__(self, size: cython.size_t = 15) -> None:
        self.size = size

    def learn(self) -> Int:
        self.analysis.to_decisions()
        if self.nogoods.size() < self.size:
            self.nogoods.push_back(self.analysis.nogood)
        elif self.size:
            self.nogoods[self.oldest] = self.analysis.nogood
            self.oldest = (self.oldest + 1) % self.size
        return 0

    def admits(self, decision: Lit) -> Int:
        at: Int
        self.trail.ticks += self.nogoods.size()
        for at in range(self.nogoods.size()):
            lits: cython.pointer[Lit] = self.nogoods[at].data()
            left: Int = self.nogoods[at].size()
            while left:
                lit: Lit = lits[left - 1]
                bound: Long = self.context.path[lit.var]
                if lit.var == decision.var:
                    bound = max(bound, decision.value)
                elif lit.var == decision.var ^ 1:
                    bound = min(bound, -decision.value)
                if bound < lit.value:
                    break
                left -= 1
            if not left:
                return False
        return True


class NogoodLearning(ConflictSets):
    """Stores the nogood at each conflict's first implication point, and forgets the least active.

    There is `room` for so many at first, and `growth` more after each forgetting. Nogoods that span
    at most `glue` levels are never forgotten, and those that span few stay while they are in use.
    """

    def __cinit__(
        self, room: float = 1000, growth: float = 30, decay: float = 0.999, glue: Int = 2
    ) -> None:
        self.room, self.growth, self.decay, self.glue = room, growth, decay, glue

    def learn(self) -> Int:
        self.analysis.to_first_cut()
        self.kernel.nogoods.decay(self.decay)
        self.kernel.nogoods.conflicts += 1
        if self.analysis.nogood.size() > 1:
            self.kernel.nogoods.draft.clear()
            at: Int
            for at in range(self.analysis.nogood.size()):
                self.kernel.nogoods.draft.push_back(negated(self.analysis.nogood[at]))
            self.context.clause = self.kernel.nogoods.store_draft(
                self.analysis.glue, self.kernel.nogoods.increment
            )
        if self.analysis.glue <= self.shared_glue and not self.analysis.nogood.empty():
            self.pack()
        return 0

    def pack(self) -> None:
        """Set the latest nogood aside for other threads, if they have all its variables."""
        at: Int
        for at in range(self.analysis.nogood.size()):
            if self.analysis.nogood[at].var >= self.shared_size:
                return
        self.outbox.push_back(at_least(self.analysis.glue, self.analysis.nogood.size()))
        for at in range(self.analysis.nogood.size()):
            self.outbox.push_back(negated(self.analysis.nogood[at]))

    def unpack(self) -> None:
        """At the root, store the clauses that other threads have sent."""
        first: Int = 0
        at: Int
        while first < cython.cast(Int, self.inbox.size()):
            header: Lit = self.inbox[first]
            first += 1 + header.value
            self.kernel.nogoods.draft.clear()
            for at in range(first - header.value, first):
                self.kernel.nogoods.draft.push_back(self.inbox[at])
            self.kernel.nogoods.add_draft(header.var + 1, self.kernel.nogoods.increment)
        self.trail.ticks += self.inbox.size()
        self.inbox.clear()

    def prune(self) -> Int:
        if not self.trail.level:
            self.unpack()
        # Forgetting rebuilds every watch at the root, so it waits for a restart if it can.
        room: cython.double = self.room + self.growth * self.kernel.nogoods.reductions
        due: cython.double = max(room / 2, self.kernel.nogoods.permanent / CLAUSES_A_CONFLICT)
        due = max(due, self.kernel.nogoods.learnts.size() / NOGOODS_A_CONFLICT)
        if self.kernel.nogoods.conflicts < (3 if self.trail.level > self.context.base else 1) * due:
            return 0
        self.kernel.undo(0)
        self.kernel.nogoods.reduce(cython.cast(Int, room / 2), self.glue)
        self.kernel.differences.simplify()
        self.unpack()
        return 0
