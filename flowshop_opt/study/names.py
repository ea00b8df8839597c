"""Names that tell the methods, and the instances, of a study apart."""

from collections import Counter
from collections.abc import Iterable

from flowshop_opt.core.instance import Instance, instance_from_ticks


class Names:
    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._uses = Counter(taken)

    def claim(self, wanted: str) -> str:
        """`wanted`, with a number after it if it is taken."""
        name = wanted
        while self._uses[name]:
            self._uses[wanted] += 1
            name = f"{wanted} ({self._uses[wanted]})"
        self._uses[name] = 1
        return name


def distinct_instances(instances: Iterable[Instance]) -> tuple[Instance, ...]:
    """An instance that was given twice counts once, and namesakes are numbered."""
    names = Names()
    once = {(shop.name, shop.digest): shop for shop in instances}
    return tuple(_renamed(shop, names.claim(shop.name)) for shop in once.values())


def _renamed(shop: Instance, name: str) -> Instance:
    if name == shop.name:
        return shop
    return instance_from_ticks(
        shop.ticks, shop.decimals, shop.jobs, shop.machines, name, shop.read_as
    )
