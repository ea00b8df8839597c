"""Keeps the search's steps, compressed, in a temporary file."""

import shutil
import tempfile
import zlib
from pathlib import Path
from typing import BinaryIO

import numpy as np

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
        # Steps have few repeats to find, so Huffman codes alone are as small and much faster.
        member = zlib.compressobj(1, wbits=31, memLevel=9, strategy=zlib.Z_HUFFMAN_ONLY)
        return member.compress(steps.astype(self._unit).data) + member.flush()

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
