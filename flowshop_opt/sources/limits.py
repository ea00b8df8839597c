"""How much is read or generated. Each limit is checked before the memory is spent."""

from flowshop_opt.core.errors import InputError

MAX_JOBS = 2_000_000
MAX_TIMES = 10_000_000
MAX_INSTANCES = 20_000  # under sizes of their own, in one file
MAX_LINES = 2_100_000
MAX_CELLS = 16_000_000
MAX_BYTES = 128 * 2**20
MAX_UNPACKED_BYTES = 512 * 2**20


def check_size(num_jobs: int, num_machines: int, place: str) -> None:
    if num_jobs > MAX_JOBS or num_jobs * num_machines > MAX_TIMES:
        raise InputError(
            f"{place}: {num_jobs:,} jobs on {num_machines:,} machines is past the limit of "
            f"{MAX_JOBS:,} jobs and {MAX_TIMES:,} times. Check the size, or split the problem."
        )


def check_amount(amount: int, limit: int, what: str, place: str) -> None:
    if amount > limit:
        raise InputError(
            f"{place}: this is past the limit of {limit:,} {what}. Split it into smaller parts."
        )
