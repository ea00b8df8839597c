"""From a name, `FILE.py:function`, `module:function` or a function, to a `Method`."""

import hashlib
import importlib
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from pathlib import Path
from types import ModuleType

from flowshop_opt.core.errors import InputError, unknown_name
from flowshop_opt.heuristics.method import Method
from flowshop_opt.heuristics.registry import METHODS

MethodSpec = str | Callable[..., object] | Method


def as_method(spec: MethodSpec) -> Method:
    if isinstance(spec, Method):
        return spec
    if callable(spec):
        name = getattr(spec, "__name__", None) or getattr(
            getattr(spec, "func", 0), "__name__", None
        )
        return Method(name or type(spec).__name__, spec, is_users=True)
    if not isinstance(spec, str):
        raise InputError(f"{spec!r:.60} is not a method. Give a name or a function.")
    if spec in METHODS:
        return METHODS[spec]
    if spec.endswith(".py"):
        raise InputError(f"Name the function in {spec} too, as {spec}:FUNCTION.")
    if ":" not in spec:
        raise unknown_name("method", spec, METHODS)
    place, name = spec.rsplit(":", 1)
    module = load_module(place)
    function = getattr(module, name, None)
    if not callable(function):
        own = [key for key, value in vars(module).items() if callable(value) and key[0] != "_"]
        raise unknown_name(f"function in {place}:", name, own)
    return Method(name, function, is_users=True)


def load_module(place: str) -> ModuleType:
    """Run a user's file or import their module. What it prints goes to standard error."""
    is_file = place.endswith(".py")
    if is_file and not Path(place).is_file():
        raise InputError(f"{place}: no such file. Check the path to your method.")
    # Last on the path, so that a user's `random.py` cannot hide the library's.
    folder = str(Path(place).resolve().parent if is_file else Path.cwd())
    if folder not in sys.path:
        sys.path.append(folder)
    try:
        with _printing_to_stderr():
            return _run_file(Path(place).resolve()) if is_file else importlib.import_module(place)
    except (Exception, SystemExit) as error:
        cause = traceback.format_exception_only(error)[-1].strip()
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if Path(frame.filename).name == Path(place).name]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        where = f"{place}, line {line}" if line else place
        raise InputError(f"{where}: cannot load this: {cause}. Mend it, then run again.") from None


@contextmanager
def _printing_to_stderr() -> Iterator[None]:
    """Native libraries too, some of which print a licence notice as they load."""
    sys.stdout.flush()
    with ExitStack() as undo, redirect_stdout(sys.stderr):
        with suppress(OSError):  # a program without a console has no such streams
            original = os.dup(1)
            undo.callback(os.close, original)
            undo.callback(os.dup2, original, 1)
            os.dup2(2, 1)
        yield


def _run_file(path: Path) -> ModuleType:
    source = path.read_bytes()
    name = "_flowshop_user_" + hashlib.sha256(bytes(path) + source).hexdigest()[:16]
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        try:
            exec(compile(source, str(path), "exec"), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]
