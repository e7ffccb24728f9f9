# mypy: disable-error-code="attr-defined,name-defined,return,valid-type,index"
"""The search: short chains of jumps, judged by weights that rise where it is stuck."""

from collections.abc import Iterable, Mapping

import cython
from cython.cimports.libc.math import exp
from cython.cimports.native.jump.blame import Blame
from cython.cimports.native.jump.network import Change, Network, Node
from cython.cimports.native.kernel.literals import LIMIT, NOTHING, Int, Long, vector
from cython.cimports.native.rng import Random, below, uniform

RISE = cython.declare(cython.double, 0.1)  # of a weight at each failure, at first
FIRST_PATIENCE = cython.declare(Long, 8_000_000)  # ticks without progress that end a round
RESCALING = cython.declare(cython.double, 1e30)  # a rise at which all weights are scaled down
LEAST_WEIGHT = cython.declare(cython.double, 1e-60)


@cython.final
@cython.cclass
class JumpSearch:
    """Each move takes a broken rule and jumps an input below it. If that does more harm than good
    it goes on with a rule that the jump broke. A chain that gains nothing is undone, and the first
    rule's weight rises. From the first solution on, the cost is weighed as one more rule.

    No one setting suits all models, so a round that stalls is followed by one with other settings.
    """

    network: Network
    blame: Blame
    random: Random
    rules: vector[Int]
    units: vector[cython.double]  # by node: by how much a rule's weight rises; 0 for other nodes
    broken: vector[Int]
    places: vector[Int]  # by node: where it is in `broken`, or -1
    moved: vector[Long]  # by input: the last move that changed it
    cost: Int
    rise: cython.double
    fading: cython.double  # by which each rise exceeds the one before
    greed: cython.double  # the rise of the cost's weight, against that of a rule's
    longest: Int  # jumps in a chain
    patience: Long
    deadline: Long
    stride: cython.double  # the mean change of the cost in a jump
    victim: Int  # a rule that the latest jump made worse, or -1
    kept: vector[Long]
    moves = cython.declare(Long, visibility="readonly")
    best = cython.declare(Long, visibility="readonly")
    """The cost of the best solution that it knows of."""
    fewest = cython.declare(Long, visibility="readonly")
    """How many rules the kept values break."""
    keepings = cython.declare(Long, visibility="readonly")

    def __init__(
        self, network: Network, weights: Mapping[int, float], cost: int | None, seed: int
    ) -> None:
        self.network, self.random = network, Random(seed)
        self.blame = Blame(network, self.random)
        self.cost = -1 if cost is None else network.vetted(cost)
        self.units.resize(network.nodes.size(), 0)
        self.moved.resize(network.nodes.size(), -1)
        self.best = self.fewest = LIMIT
        self.rise, self.fading, self.greed, self.longest = RISE, 1e-4, 0.1, 4
        self.patience = self.deadline = FIRST_PATIENCE
        for rule, weight in weights.items():
            self.rules.push_back(network.vetted(rule))
            self.units[self.rules.back()] = network.nodes[self.rules.back()].weight = weight
        self.restart(())

    @property
    def ticks(self) -> int:
        return int(self.network.ticks)

    def restart(self, values: Iterable[tuple[int, int]]) -> None:
        """Go on from these values of inputs, with the weights as they are."""
        self.network.assign(values)
        self.broken.clear()
        self.places.assign(self.network.nodes.size(), -1)
        at: cython.size_t
        for at in range(self.rules.size()):
            self.file(self.rules[at])
        if self.broken.empty():
            self.keep()

    def values(self, nodes: Iterable[int]) -> list[int]:
        """Return values in the best solution or, without one, in the nearest miss."""
        if self.kept.empty():
            raise ValueError("there are no values before the search has run")
        return [self.kept[cython.cast(Int, self.network.vetted(node))] for node in nodes]

    def advance(self, ticks: Long, moves: Long = LIMIT) -> None:
        """Search without the GIL for about `ticks`, or until there are `moves` in all."""
        ticks += self.network.ticks
        with cython.nogil:
            while self.network.ticks < ticks and self.moves < moves:
                if self.broken.empty() and self.cost < 0:
                    break
                if self.network.ticks > self.deadline:
                    self.begin_round()
                self.move()
                if self.broken.empty():
                    self.keep()
            self.keep()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def begin_round(self) -> cython.void:
        """Forget the weights, and draw new settings."""
        at: cython.size_t
        for at in range(self.units.size()):
            self.network.nodes[at].weight = self.units[at]
        self.network.ticks += self.units.size()
        self.rise, self.longest = RISE, 4 << below(self.random, 2)
        self.fading = 3e-6 * exp(5 * uniform(self.random))
        self.greed = 0.01 * exp(4 * uniform(self.random))
        self.patience += self.patience >> 2
        self.deadline = self.network.ticks + self.patience

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep(self) -> cython.void:
        size: Long = self.broken.size()
        cost: Long = self.network.values[self.cost] if self.cost >= 0 else 0
        if size < self.fewest or (not size and cost < self.best):
            self.kept, self.fewest = self.network.values, size
            self.best = LIMIT if size else cost
            self.keepings += 1
            self.deadline = self.network.ticks + self.patience
            self.network.ticks += self.kept.size() >> 4

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def move(self) -> Int:
        self.moves += 1
        self.network.ticks += 6
        size: Int = self.broken.size()
        place: Int = below(self.random, size + (self.cost >= 0 and not self.fewest))
        first: Int = self.broken[place] if place < size else self.cost
        wish: Long = 0 if place < size else self.network.values[first] - 1
        self.victim, self.blame.vacated = first, NOTHING
        harm: cython.double = 0
        links: Int = 0
        misses: Int = 0
        while links < self.longest and misses < self.longest and self.victim >= 0:
            found: cython.bint = self.blame.descend(self.victim, 0 if links else wish)
            if not found or self.moved[self.blame.node] == self.moves:
                misses += 1
                continue
            harm += self.jump(self.blame.node, self.blame.wish)
            links += 1
            if harm <= 0:
                break
        at: cython.size_t
        if harm <= 0:
            for at in range(self.network.journal.size()):
                if self.units[self.network.journal[at].node]:
                    self.file(self.network.journal[at].node)
            self.network.journal.clear()
        else:
            self.network.undo(0)
        if harm >= 0 and (place < size or not size):
            self.press(first, self.units[first] if size else self.greed / max(self.stride, 1))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=True)
    def jump(self, node: Int, value: Long) -> cython.double:
        """Change an input, choose the next victim, and return the weighted harm."""
        mark: cython.size_t = self.network.journal.size()
        self.moved[node], self.blame.vacated = self.moves, self.network.values[node]
        self.network.put(node, value)
        self.network.settle()
        harm: cython.double = 0
        worst: cython.double = 0
        self.victim = -1
        at: cython.size_t
        for at in range(mark, self.network.journal.size()):
            was: Change = self.network.journal[at]
            change: Long = self.network.values[was.node] - was.value
            if change:
                own: cython.double = change * self.network.nodes[was.node].weight
                harm += own
                if was.node == self.cost:
                    pull: cython.double = 0.01 if self.stride else 1
                    self.stride += pull * (max(change, -change) - self.stride)
                if own > 0 and self.units[was.node]:
                    worst += own
                    if below(self.random, 1024) * worst < 1024 * own:
                        self.victim = was.node
        return harm

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def press(self, node: Int, unit: cython.double) -> cython.void:
        pressed: cython.pointer[Node] = self.network.nodes.data() + node
        pressed.weight += self.rise * unit
        self.rise *= 1 + self.fading
        if self.rise > RESCALING:
            at: cython.size_t
            for at in range(self.network.nodes.size()):
                weight: cython.double = self.network.nodes[at].weight
                self.network.nodes[at].weight = weight and max(weight / RESCALING, LEAST_WEIGHT)
            self.rise /= RESCALING

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def file(self, rule: Int) -> cython.void:
        place: Int = self.places[rule]
        if self.network.values[rule] and place < 0:
            self.places[rule] = self.broken.size()
            self.broken.push_back(rule)
        elif not self.network.values[rule] and place >= 0:
            self.broken[place] = self.broken.back()
            self.places[self.broken[place]] = place
            self.broken.pop_back()
            self.places[rule] = -1
