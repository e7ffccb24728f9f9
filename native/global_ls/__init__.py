"""Local search with global constraints that repair themselves, after Nareyek.

The paper's sections live here:

- 2.1 and 4, a constraint's three methods and its docking: `board` and `docking`.
- 2.2 and 2.3: `constraints.permutation`.
- 4, 5.3 and 6, the control: `control` and `lottery`.
- 5, the dynamic job shop: `dynamic_shop`.
- 5.1.1 and 7.1, H1 and H2: `constraints.action_resource` and `constraints.profile`.
- 5.1.2 and 7.2, the cautious and the recursive repair: `constraints.task`.

It departs from the paper in these smaller ways:

- A task is a start and a duration, and the horizon bounds the start's domain. The paper has an end
  variable and a horizon inequality that can be broken.
- A machine's intervals lie in a sorted array, not a linked list. When its tasks change, its
  constraint undocks and a new one docks.
- A random job that would clash with itself is drawn again.
- `ActionResource` probes when its heuristic cannot move the task, and for one move in four if
  durations or presences can vary.

A new compiled constraint is a subclass of `Probing` in `constraints`, and a case in `choice`.
"""

from native.global_ls.custom import GlobalConstraint

__all__ = ["GlobalConstraint"]
