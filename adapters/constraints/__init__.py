"""The global constraints, one a file. `adapters` exports their functions, which registers them.

The classes here are those that a reader builds or that some solver has its own version of.

A solver without its own version gets a decomposition, whose size grows with:

- the values, for `all_different`, or the pairs of items if the domains are wide;
- the items, for `lex_less`, or their pairs, for `inverse`;
- items times values, for `global_cardinality`, `permutation`, `value_precedence` and `bin_packing`;
- the cells of a `table`, the arcs of a `circuit`, and items times transitions for `regular`;
- the pairs of tasks, for a resource, a `stock` or rectangles, and the breaks, for a calendar.
"""

from adapters.constraints import general  # noqa: F401 (flattens all the others)
from adapters.constraints.all_different import AllDifferent as AllDifferent
from adapters.constraints.alternative import Alternative as Alternative
from adapters.constraints.avoid_breaks import AvoidBreaks as AvoidBreaks
from adapters.constraints.circuit import Circuit as Circuit
from adapters.constraints.cumulative import Cumulative as Cumulative
from adapters.constraints.global_cardinality import GlobalCardinality as GlobalCardinality
from adapters.constraints.inverse import Inverse as Inverse
from adapters.constraints.lex_less import LexLess as LexLess
from adapters.constraints.limited import Limited as Limited
from adapters.constraints.no_overlap import NoOverlap as NoOverlap
from adapters.constraints.no_overlap_2d import NoOverlap2d as NoOverlap2d
from adapters.constraints.pause_over_breaks import PauseOverBreaks as PauseOverBreaks
from adapters.constraints.permutation import Permutation as Permutation
from adapters.constraints.predicate import Predicate as Predicate
from adapters.constraints.regular import Regular as Regular
from adapters.constraints.same_order import SameOrder as SameOrder
from adapters.constraints.sequence import Sequence as Sequence
from adapters.constraints.setup_cost import SetupCost as SetupCost
from adapters.constraints.stock import Stock as Stock
from adapters.constraints.table import Table as Table
