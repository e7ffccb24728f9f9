"""Bounds and searches for the schedules of a shop.

The first schedule comes from `serial` generation, most work remaining first, and one pass forwards
and backwards. `shop_search` then picks the search: `dispatch` for an open shop without releases or
differing deadlines, `evolution` if resources are shared or a task needs three machines, and
otherwise `tabu` walks under `relinking`, which in a flow shop mostly start from `insertion`.
"""
