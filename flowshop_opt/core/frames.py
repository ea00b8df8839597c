"""The times and names in a DataFrame."""

import sys
from typing import Any

Names = list[str] | None


def is_frame(times: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(times, pandas.DataFrame)


def frame_parts(frame: Any) -> tuple[object, Names, Names]:
    """The times, job names and machine names of a frame with a row per job."""
    return frame.to_numpy(dtype=object), _names(frame.index), _names(frame.columns)


def _names(axis: Any) -> Names:
    is_default = axis.name is None and list(axis) == list(range(len(axis)))
    return None if is_default else [str(label) for label in axis]
