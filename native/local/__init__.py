"""Local searches over complete assignments, which share one incremental evaluation.

`layout` splits the rules into terms, and keeps each in the cheapest form that fits it. A hard term
over one variable only narrows its domain. A result's `stats` count the other forms:

- `edges` and `groups`: `x != y + k` and all_different, in `disequalities`.
- `tabulated`: other terms over two variables, as bit masks in `pairs`. AVX-512, AVX2 or portable
  code sums them, and the moves are the same on all three.
- `formulas`: the rest, and what exceeds the memory set aside for the above. A hard one has a graded
  violation, so `x + y >= 12` is broken by 8 when the sum is 4. On a large domain a move tries only
  the values of `sampling`, and tabu search bans the variable and not just the value that it left.

`stats` also has the `moves`, the improving `solutions`, and the `terms` in all, with those `broken`
at the end and the `least_broken` ever. `vds` adds its `passes` and the steps `undone` after the
best prefix, and `gsat` its `restarts`.

These searches have their own copy of the PLM loop, in `move_loop`. That of `native.search` works on
a trail, where changing an early decision means undoing and replaying the later ones.
"""
