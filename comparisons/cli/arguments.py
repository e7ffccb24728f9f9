"""The arguments that several commands share."""

from typing import Annotated

import typer

from adapters.formats import FORMATS

InstanceName = Annotated[
    str,
    typer.Argument(
        metavar="INSTANCE",
        help="A file, FILE:NAME, MODEL.mzn and its data, or a built-in name such as ta7x7_1os.",
    ),
]
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="F",
        help=f"One of {', '.join(FORMATS)}. By default the content tells.",
    ),
]
Data = Annotated[
    str | None,
    typer.Option("--data", metavar="DIR", help="The folder of public instances, for their names."),
]
Column = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME=HEADING", help='A plan\'s own heading: duration="Std Hrs". Repeatable.'
    ),
]
Dates = Annotated[
    str | None, typer.Option(metavar="ORDER", help="How a plan writes dates: dmy, mdy or ymd.")
]
Unit = Annotated[
    str | None, typer.Option(metavar="U", help="The unit of a plan's bare numbers: min, h or d.")
]
Now = Annotated[str | None, typer.Option(metavar="TIME", help="When a plan starts.")]
Objective = Annotated[
    str | None,
    typer.Option(
        metavar="COST",
        help="A plan's cost: makespan, tardiness, late-orders, max-tardiness, flow-time, earliness "
        "or setup-time. A+B adds two, and A,B ranks them.",
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]
