"""Arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from flowshop_opt.core.errors import InputError

SOURCE_HELP = (
    "A file, a folder, FILE#NAME, ta001, ta001-ta030, taillard, example:NAME, or - for input."
)

Source = Annotated[str, Argument(metavar="SOURCE", help=SOURCE_HELP, show_default=False)]
Sources = Annotated[list[str], Argument(metavar="SOURCE...", help=SOURCE_HELP, show_default=False)]
JobsIn = Annotated[
    str | None, Option(metavar="rows|columns", help="Whether a table's rows or columns are jobs.")
]
Columns = Annotated[
    str | None, Option(metavar="A,B,...", help="The machines' columns, in processing order.")
]
Objective = Annotated[str, Option(metavar="NAME", help="makespan, flowtime or combined.")]
Solver = Annotated[
    str, Option(metavar="NAMES", help="auto, bnb, cpsat or milp; several must agree: cpsat,milp.")
]
TimeLimit = Annotated[
    float, Option(metavar="SECONDS", help="For each instance and solver; 0 for quick bounds only.")
]
Threads = Annotated[
    int | None, Option(metavar="N", help="Threads in a solve; by default one a core, up to 8.")
]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same result.")]
Json = Annotated[bool, Option("--json", help="Print one JSON document and nothing else.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write a report to this folder.")]


def sequence_text(given: str) -> str:
    """The text of --sequence, read from a file if it is given as @FILE."""
    if not given.startswith("@"):
        return given
    try:
        data = Path(given[1:]).read_bytes()
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(f"{given[1:]}: {error.strerror}. Check the path after the @.") from None
    except UnicodeDecodeError:
        raise InputError(f"{given[1:]}: cannot read this as text. Save it as UTF-8.") from None
