"""What to answer when Python or pandas treats an expression as a value that is known already."""

import sys
from typing import NoReturn

from adapters.errors import ModelError

_COMPARING = {"__eq__", "__ne__", "__le__", "__lt__", "__ge__", "__gt__"}


def pandas_priority(_: object) -> int | None:
    """Have pandas leave a comparison to its right side, and keep arithmetic, labels and all.

    A fixed priority would break `series += x`. If this fails to see a comparison, it is refused.
    """
    asking = sys._getframe(1).f_locals.get("method")
    return 5000 if getattr(asking, "__name__", None) in _COMPARING else None


def refuse_truth(item: object) -> NoReturn:
    """Answer `bool(item)`. It looks at who asks, and a compiled function has no frame to go by."""
    asker = sys._getframe().f_back
    if asker is not None and asker.f_globals.get("__name__", "").startswith("pandas.core.ops"):
        # pandas would take a TypeError to mean "not equal", and go on with a plain True or False.
        raise ModelError(
            f"pandas wants a plain True or False for `{item}`, which is not known until the model "
            "is solved. To compare or combine a Series, a DataFrame or an Index of variables, "
            "wrap it first: array(series) != 5"
        )
    raise TypeError(
        f"`{item}` has no truth value until the model is solved. Write a & b, a | b, ~a and "
        "a.implies(b) for and, or, not and if; (0 <= x) & (x <= 5) for 0 <= x <= 5; "
        "minimum, maximum, all_of and any_of for min, max, all and any; x.among(values) for "
        "`in`, or `x in set(variables)` to look for a variable; "
        "array(a) <= b and array(a).max() for an array of NumPy or pandas; "
        "and result[x] to read a value."
    )


def no_value(item: object) -> Exception:
    """Return the error for using `item` as an index or an `int`."""
    return TypeError(
        f"`{item}` has no value until the model is solved. To index by it, write "
        "element(items, index) or array(items)[index]; to read it, write result[x]."
    )
