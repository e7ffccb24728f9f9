"""Assembles the model of a parsed FlatZinc file."""

import warnings
from math import inf

from adapters.collector import collector_paused
from adapters.formats.assembly import Refusal, RuleNames
from adapters.formats.flatzinc.bounds import ASSUMED_REACH, infer_bounds, mentioning, reaches
from adapters.formats.flatzinc.builtins import truth
from adapters.formats.flatzinc.folding import definition, foldable, relation
from adapters.formats.flatzinc.model import FlatZincModel, OpenEnds, Shown
from adapters.formats.flatzinc.naming import name_cells
from adapters.formats.flatzinc.parser import parse
from adapters.formats.flatzinc.program import Call, Program, Search, Term, exprs
from adapters.formats.source import Source
from adapters.model.domain import Domain
from adapters.model.expressions import Comparison, Constraint, Not, Or
from adapters.model.search_order import Phase


class AssumedRange(UserWarning):
    """A file leaves variables unbounded, so a search of its model may prove nothing."""


def read_flatzinc(source: Source, output_model: str | None = None) -> FlatZincModel:
    """Read FlatZinc, as text or as JSON. Its annotations become a free search order.

    Given the `output_model` that was compiled with it, variables get their names in MiniZinc.
    """
    with collector_paused():
        program = parse(source)
        model = FlatZincModel()
        _bound_variables(program, model, source)
        if output_model is not None:
            model.output_model = output_model
            name_cells(program, output_model, model.assumed)
        _assemble(program, model, source)
    if model.assumed:
        name, (lo, hi) = next(iter(model.assumed.items()))
        others = f" (and {len(model.assumed) - 1} more)" if len(model.assumed) > 1 else ""
        message = (
            f"{source.name}: {name}{others} is unbounded and is searched in {lo}..{hi} only; "
            "a proof that could depend on that is withheld. Give it bounds."
        )
        warnings.warn(message, AssumedRange, stacklevel=2)
    return model


def _bound_variables(program: Program, model: FlatZincModel, source: Source) -> None:
    """Give each `var int` the bounds that the constraints imply, or else an assumed range."""
    unbounded = [term for term in program.variables if term.domain is None]
    if not unbounded:
        return
    calls = mentioning(unbounded, program.calls)
    feasible = infer_bounds(unbounded, calls)
    far = reaches([term for term in unbounded if term.lo == -inf or term.hi == inf], calls)
    for term in unbounded:
        reach = far.get(term, ASSUMED_REACH)
        lo = int(term.lo if term.lo > -inf else min(term.hi, 0) - reach)
        hi = int(term.hi if term.hi < inf else max(term.lo, 0) + reach)
        if not feasible:
            lo = hi = min(max(lo, 0), hi)  # any value will do: the constraints rule out all
        elif (lo, hi) != (term.lo, term.hi):
            model.assumed[term.name] = lo, hi
        term.restrict(Domain.between(lo, hi))
    if model.assumed and program.objective is not None:
        part = Program(unbounded, calls, [], program.objective, program.sign)
        model.open_ends = OpenEnds(source, part)


def _assemble(program: Program, model: FlatZincModel, source: Source) -> None:
    for output in program.outputs:
        for term in output.terms:
            term.auxiliary = False
    folded = foldable(program)
    _declare(program.variables, model)
    program.variables = []
    program.calls = [call for call in program.calls if not call.folded]
    _post(folded, program.calls, model, source)
    if program.objective is not None:
        (model.minimize if program.sign > 0 else model.maximize)(program.objective.expr)
    for name, terms, index_sets, sets in program.outputs:
        boolean = all(term.boolean for term in terms)
        shapes = None if sets is None else [(each.universe, each.bits is None) for each in sets]
        model.shown.append(Shown(name, exprs(terms), boolean, index_sets, shapes))
    _advise(program.search, model)


def _declare(variables: list[Term], model: FlatZincModel) -> None:
    for term in variables:
        if term.depth:
            continue
        if term.boolean:
            term.expr = model.bool_var(term.name, auxiliary=term.auxiliary)
        else:
            term.expr = model.int_var_from(term.domain or (), term.name, auxiliary=term.auxiliary)


def _post(folded: list[Term], calls: list[Call], model: FlatZincModel, source: Source) -> None:
    """Empty both lists into the model, which then grows into the memory that they held."""
    names = RuleNames()
    folded.reverse()
    calls.reverse()
    try:
        while folded:
            term = folded.pop()
            assert term.definition is not None
            call, term.definition = term.definition, None
            term.expr = definition(term, call)
        while calls:
            call = calls.pop()
            model.add(_constraint(call), names.at(call.label, call.line))
    except Refusal as refusal:
        raise refusal.at(source, call.line) from None


def _advise(search: Search, model: FlatZincModel) -> None:
    phases = [Phase(exprs(terms), choose, value) for terms, choose, value in search.phases]
    # Of two wishes for one variable, the first counts.
    start = {term.expr: value for term, value in reversed(search.start) if not term.depth}
    phases = [phase for phase in phases if phase.variables]
    model.follow(*phases, restarts=search.restarts, start=start, free=True)


def _constraint(call: Call) -> Constraint:
    whole, control = relation(call), call.control
    if control is None or control.lo == 1:
        return whole
    if call.half:
        return Or([Not(truth(control)), whole])
    return Not(whole) if control.hi == 0 else Comparison("==", truth(control), whole)
