"""Keeps the search's steps, compressed, in a temporary file."""

import shutil
import tempfile
from pathlib import Path
from typing import BinaryIO

import numpy as np
from isal import isal_zlib

from flowshop_opt.kernels.lanes import Buffer
from flowshop_opt.proof.checker import MAX_OPEN_BYTES


class TreeRecorder:
    """`proves` is the cutoff of the search on record, once that search has ended."""

    def __init__(self, num_jobs: int, folder: Path) -> None:
        self._unit = np.dtype("<u1" if num_jobs < 128 else "<u2")
        self._file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
        # Where trees get deep, a node takes the checker up to six times as many bytes.
        self.memory = MAX_OPEN_BYTES // 6
        self.proves: int | None = None

    def restart(self) -> None:
        self.proves = None
        self._file.seek(0)
        self._file.truncate()

    def pack(self, steps: Buffer) -> bytes:
        if len(steps) == 0:
            return b""
        # The standard library's gzip would take longer than the search that it records.
        return isal_zlib.compress(steps.astype(self._unit).data, 1, wbits=31)

    def append(self, packed: bytes) -> None:
        self._file.write(packed)

    def deal(self, giver: int, taker: int) -> None:
        self.append(self.pack(np.array([giver, 0, taker])))

    def finish(self, cutoff: int) -> None:
        self.proves = cutoff

    def copy_to(self, file: BinaryIO) -> None:
        self._file.seek(0)
        shutil.copyfileobj(self._file, file)

    def close(self) -> None:
        self._file.close()
