"""What can go wrong, as callers see it."""

from collections.abc import Iterable
from difflib import get_close_matches


class FlowshopError(Exception):
    """The base of every error raised on purpose."""


class InputError(FlowshopError, ValueError):
    """Bad input. The message names the place, the cause and the mend."""


class NotApplicableError(InputError):
    """A method does not apply to an instance; in a comparison it is skipped with this reason."""


class ContradictionError(FlowshopError):
    """Two results cannot both be true, so neither is reported."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped the work. `partial` holds the result so far."""

    def __init__(self, partial: object) -> None:
        super().__init__(partial)
        self.partial = partial

    def __str__(self) -> str:
        return "the result so far is in this exception's `partial`"


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the `known` ones, with the nearest of them."""
    names = list(known)
    near = get_close_matches(str(name), names, n=1)
    hint = f" Did you mean {near[0]!r}?" if near else ""
    listed = ", ".join(names[:30]) + (", ..." if len(names) > 30 else "")
    return InputError(f"Unknown {kind} {name!r}.{hint} Choose from: {listed}.")
