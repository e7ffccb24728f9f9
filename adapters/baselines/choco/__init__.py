"""Choco, through pychoco's native library in a child process.

`constraints` and `scheduling` name the global constraints that it gets. `regular` is decomposed,
because Choco's does not work with clause learning. It gives no bounds as it searches, and the
counters of a run that is stopped from outside are those at its last solution.

Choco computes in 32 bits without checking, and some of its constraints list a domain's span. So
large values take another way:

- `translation` divides a sum by its common divisor, and rewrites a wide domain with holes.
- `arithmetic` splits a large product or remainder, and refuses what still does not fit.
- `large_resources` rescales a resource, or replaces it by sums.
- `flattening` decomposes a kind of constraint, throughout the model, if one would list too much.
- `constraints` has a wide `all_different` filter on bounds alone.
"""

from adapters.baselines.choco.solver import Choco as Choco
