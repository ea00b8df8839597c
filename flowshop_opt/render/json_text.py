"""JSON in which decimals stay exact."""

import json
import math
from collections.abc import Mapping
from decimal import Decimal

from flowshop_opt.core.numbers import plain

_PLAIN_TYPES = {str, int}


def json_text(value: object) -> str:
    # The standard encoder can write a Decimal only as a float or a string.
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, Mapping):
        pairs = (f"{json.dumps(key)}: {json_text(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list | tuple) and not _PLAIN_TYPES.issuperset(map(type, value)):
        return "[" + ", ".join(map(json_text, value)) + "]"
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    return json.dumps(value)
