"""The connectives."""

from adapters.flat.builder import FALSE
from adapters.flat.conditions import Condition, conjunction, disjunction, equivalence, reify
from adapters.flat.translator import Translator, condition_of
from adapters.model import expressions as nodes


@condition_of(nodes.Not)
def _not(translator: Translator, node: nodes.Not) -> Condition:
    return ~translator.condition(node.args[0])


@condition_of(nodes.And)
def _and(translator: Translator, node: nodes.And) -> Condition:
    return conjunction(translator.conditions(node.args))


@condition_of(nodes.Or)
def _or(translator: Translator, node: nodes.Or) -> Condition:
    return disjunction(translator.conditions(node.args))


@condition_of(nodes.Xor)
def _xor(translator: Translator, node: nodes.Xor) -> Condition:
    odd: Condition = FALSE
    for part in node.args:
        odd = equivalence(translator, ~reify(translator, odd), translator.condition(part))
    return odd
