"""From a SOURCE to its instances."""

import re
from collections.abc import Sequence

from flowshop_opt.core.errors import InputError
from flowshop_opt.core.instance import Instance
from flowshop_opt.sources.examples import example
from flowshop_opt.sources.taillard import taillard, taillard_names


def read_all(
    source: object, *, jobs_in: str | None = None, columns: str | Sequence[str] | None = None
) -> list[Instance]:
    """Every instance in a source, or in a list of sources."""
    if isinstance(source, Instance):
        return [source]
    if isinstance(source, list | tuple) and all(isinstance(s, str | Instance) for s in source):
        return [instance for item in source for instance in read_all(item)]
    if not isinstance(source, str):
        return [Instance(source)]
    if source.startswith("example:"):
        return [example(source.removeprefix("example:"))]
    if source == "taillard":
        return [taillard(name) for name in taillard_names()]
    if match := re.fullmatch(r"ta(\d{3})(?:-ta(\d{3}))?", source):
        first, last = int(match[1]), int(match[2] or match[1])
        return [taillard(name) for name in taillard_names()[first - 1 : last]]
    raise InputError(f"Cannot read {source!r}.")


def read(
    source: object, *, jobs_in: str | None = None, columns: str | Sequence[str] | None = None
) -> Instance:
    """The one instance in a source."""
    instances = read_all(source, jobs_in=jobs_in, columns=columns)
    if len(instances) != 1:
        raise InputError(f"{source} holds {len(instances)} instances. Name one of them.")
    return instances[0]
