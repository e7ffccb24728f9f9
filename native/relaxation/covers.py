# mypy: disable-error-code="attr-defined,has-type,assignment"
"""Cover cuts: of Booleans that together overfill a knapsack, one is left out."""

import cython
from cython.cimports.native.kernel.literals import Int, Long, Ranked, keyed, sort
from cython.cimports.native.relaxation.knapsack import Knapsack, Piece
from cython.cimports.native.relaxation.pool import ROOM


class Covers:
    """Lifts a cover by Letchford and Souli's superadditive function."""

    def __cinit__(self, knapsack: Knapsack) -> None:
        self.knapsack = knapsack

    def cut(self, longest: Int) -> cython.bint:
        pieces: cython.pointer[Piece] = self.knapsack.pieces.data()
        entry = cython.declare(Ranked)
        self.ranked.clear()
        wide: Long = 0  # the least that the pieces which are no Booleans add
        at: Int
        for at in range(self.knapsack.pieces.size()):
            if pieces[at].width > 1:
                wide += min(pieces[at].factor, 0) * pieces[at].width
                continue
            if pieces[at].factor < 0:
                self.knapsack.flip(at)
            if pieces[at].value > 1e-6:
                entry.key, entry.item = (1 + 1e-6 - pieces[at].value) / pieces[at].factor, at
                self.ranked.push_back(entry)
        self.knapsack.pool.work += 10 * self.knapsack.pieces.size() + 50 * self.ranked.size()
        room: Long = self.knapsack.bound - wide
        fits: cython.bint = cython.cast(cython.double, room) * self.ranked.size() < ROOM
        if room < 1 or not fits or not self.choose(room):
            return False
        self.lift(room)
        excess: cython.double = 1.0 - self.cover.size()
        for at in range(self.knapsack.pieces.size()):
            excess += pieces[at].result * pieces[at].value
        return excess > 0.01 and self.knapsack.offer(self.cover.size() - 1, longest)

    def choose(self, room: Long) -> cython.bint:
        """Set `cover` to pieces of high value that overfill the room, with none to spare."""
        sort(self.ranked.data(), self.ranked.data() + self.ranked.size())
        count: Int = 0
        while count < cython.cast(Int, self.ranked.size()) and room >= 0:
            piece: Piece = self.knapsack.pieces[self.ranked[count].item]
            room -= piece.factor
            self.ranked[count].key = piece.value
            count += 1
        if room >= 0:
            return False
        sort(self.ranked.data(), self.ranked.data() + count)
        self.cover.clear()
        at: Int
        for at in range(count):
            factor: Long = self.knapsack.pieces[self.ranked[at].item].factor
            if room + factor < 0:
                room += factor
            else:
                self.cover.push_back(keyed(-factor, self.ranked[at].item))
        sort(self.cover.data(), self.cover.data() + self.cover.size())
        return True

    def lift(self, room: Long) -> None:
        """Cap the cover's factors so that they fill the room. A piece counts as many of them,
        from the largest down, as it exceeds. The `steps` are their sums, times `capped`."""
        size: Int = self.cover.size()
        share: Long = room  # of the capped ones
        capped: Int = size
        while capped > 1 and -self.cover[capped - 1].key <= share // capped:
            capped -= 1
            share += self.cover[capped].key
        self.steps.assign(1, 0)
        at: Int
        for at in range(size):
            step: Long = share if at < capped else -self.cover[at].key * capped
            self.steps.push_back(self.steps.back() + step)
        for at in range(self.knapsack.pieces.size()):
            piece: cython.pointer[Piece] = self.knapsack.pieces.data() + at
            weight: Long = min(piece.factor, room + 1) * capped if piece.width == 1 else 0
            piece.result = 0
            while piece.result < size and self.steps[piece.result + 1] < weight:
                piece.result += 1
            self.knapsack.pool.work += 3 + piece.result
        for at in range(capped, size):
            self.knapsack.pieces[self.cover[at].item].result = 1
