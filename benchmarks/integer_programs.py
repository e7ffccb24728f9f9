"""Newly drawn integer programs: the processor time to a proof, and the gap where there is none.

usage: integer_programs.py [--seed N] [--count N] [--limit S] [--solvers NAME ...] [KIND ...]

`relaxed` is `learning-repair` with its relaxation. The kinds in `HELD_OUT` took no part in tuning.
"""

import argparse
import math
import time
from collections.abc import Callable
from itertools import combinations
from random import Random

from fresh_instances import lot_sizes, set_covers, tours

from adapters import Model, solve


def knapsacks(draw: Random) -> Model:
    model = Model()
    items = [model.bool_var() for _ in range(50)]
    rows = [[draw.randint(1, 1000) for _ in items] for _ in range(5)]
    for row in rows:
        model.add(sum(w * item for w, item in zip(row, items, strict=True)) <= sum(row) // 4)
    worths = [sum(column) // 5 + draw.randint(1, 500) for column in zip(*rows, strict=True)]
    model.maximize(sum(worth * item for worth, item in zip(worths, items, strict=True)))
    return model


def assignments(draw: Random) -> Model:
    """Generalised assignment: each job goes to an agent that has room for it."""
    model = Model()
    takes = model.int_vars((8, 60), 0, 1)
    model.add([sum(job) == 1 for job in takes.T])
    for agent in takes:
        sizes = [draw.randint(5, 25) for _ in agent]
        model.add(sum(agent * sizes) <= sum(sizes) // 10)
    model.minimize(sum(draw.randint(10, 50) * taken for agent in takes for taken in agent))
    return model


def independent_sets(draw: Random) -> Model:
    model = Model()
    nodes = [model.bool_var() for _ in range(120)]
    model.add([a + b <= 1 for a, b in combinations(nodes, 2) if draw.random() < 0.08])
    model.maximize(sum(draw.randint(1, 50) * node for node in nodes))
    return model


def facilities(draw: Random) -> Model:
    """Each customer is served by one open site, within its capacity."""
    model, costs = Model(), []
    demands = [draw.randint(5, 35) for _ in range(40)]
    places = [(draw.random(), draw.random()) for _ in demands]
    serves = model.int_vars((12, len(demands)), 0, 1)
    model.add([sum(customer) == 1 for customer in serves.T])
    for site in serves:
        is_open, room, place = (
            model.bool_var(),
            draw.randint(100, 300),
            (draw.random(), draw.random()),
        )
        model.add([sum(site * demands) <= room * is_open, *[each <= is_open for each in site]])
        ways = [round(10 * d * math.dist(place, at)) for d, at in zip(demands, places, strict=True)]
        costs += [round(40 * math.sqrt(room)) * is_open, sum(site * ways)]
    model.minimize(sum(costs))
    return model


def fixed_charges(draw: Random) -> Model:
    """A flow from one source, in which each arc that is used has a price."""
    model, costs, size = Model(), [], 30
    demands = [draw.randint(1, 20) * (draw.random() < 0.5) for _ in range(size - 1)]
    arcs = {(node, (node + 1) % size) for node in range(size)}
    arcs |= {tuple(draw.sample(range(size), 2)) for _ in range(4 * size)}
    flows = {arc: model.int_var(0, sum(demands)) for arc in sorted(arcs)}
    for flow in flows.values():
        used = model.bool_var()
        model.add(flow <= sum(demands) * used)
        costs += [draw.randint(50, 200) * used, draw.randint(1, 4) * flow]
    for node, demand in enumerate(demands, 1):
        arriving = sum(flow for (_, head), flow in flows.items() if head == node)
        model.add(
            arriving - sum(flow for (tail, _), flow in flows.items() if tail == node) == demand
        )
    model.minimize(sum(costs))
    return model


def auctions(draw: Random) -> Model:
    """Set packing: bids for bundles of goods, each of which is sold once."""
    model = Model()
    bids = [(model.bool_var(), draw.sample(range(80), draw.randint(2, 6))) for _ in range(300)]
    model.add([sum(won for won, goods in bids if good in goods) <= 1 for good in range(80)])
    model.maximize(sum(len(goods) * draw.randint(50, 100) * won for won, goods in bids))
    return model


def bins(draw: Random) -> Model:
    """Bin packing, with bins of several sizes and prices."""
    model, costs = Model(), []
    sizes = [draw.randint(15, 60) for _ in range(24)]
    holds = model.int_vars((14, len(sizes)), 0, 1)
    model.add([sum(item) == 1 for item in holds.T])
    for contents in holds:
        used, room = model.bool_var(), draw.randint(70, 150)
        model.add(sum(contents * sizes) <= room * used)
        costs.append((room + draw.randint(0, 40)) * used)
    model.minimize(sum(costs))
    return model


TUNED = set_covers, lot_sizes, tours, knapsacks, assignments, independent_sets, fixed_charges
HELD_OUT = facilities, auctions, bins
KINDS: dict[str, Callable[[Random], Model]] = {kind.__name__: kind for kind in TUNED + HELD_OUT}


def trial(model: Model, solver: str, limit: float) -> str:
    name, options = (
        ("learning-repair", {"relaxation": True}) if solver == "relaxed" else (solver, {})
    )
    began = time.process_time()
    result = solve(model, name, time_limit=limit, workers=1, **options)
    spent = f"{time.process_time() - began:.2f} s"
    return (
        f"{result.objective} in {spent}"
        if result.status == "optimal"
        else f"{result.objective} bound {result.bound}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(KINDS))
    parser.add_argument("--seed", type=int, default=1, help="another seed draws other instances")
    parser.add_argument("--count", type=int, default=5, help="instances of each kind")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each trial")
    parser.add_argument("--solvers", nargs="+", default=["auto", "cp-sat"])
    arguments = parser.parse_args()
    for name in arguments.kinds:
        random = Random(f"{name} {arguments.seed}")
        for at in range(arguments.count):
            model = KINDS[name](random)
            trials = [
                f"{each}: {trial(model, each, arguments.limit)}" for each in arguments.solvers
            ]
            print(f"{name}-{at}", *trials, sep=" | ", flush=True)
