"""From a file, in either of FlatZinc's forms, to its program."""

import re

from adapters.formats.assembly import Refusal
from adapters.formats.flatzinc.items import Items
from adapters.formats.flatzinc.json_form import JsonForm
from adapters.formats.flatzinc.program import Program
from adapters.formats.flatzinc.text_form import TextForm
from adapters.formats.source import Source


def parse(source: Source) -> Program:
    items = Items()
    form = JsonForm if re.match(r"\s*+\{", source.text) else TextForm
    try:
        form(items).read(source.text)
    except Refusal as refusal:
        raise refusal.at(source, items.line) from None
    del source.text  # it is as large as the file, and is decoded again if it is needed
    return items.program
