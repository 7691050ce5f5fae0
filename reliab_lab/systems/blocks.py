"""A system as a tree of named parts and schemes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from reliab_lab.distributions import Distribution
from reliab_lab.systems.standby import cold_standby
from reliab_lab.systems.voting import k_out_of_n, parallel, series

SCHEMES = ("series", "parallel", "k_out_of_n", "cold_standby")


@dataclass(frozen=True)
class Block:
    """A scheme over members, each a block or the name of a part. Every mention of a part is a separate unit."""

    scheme: str
    members: tuple["Block | str", ...]
    k: int = 1

    def parts(self) -> Iterator[str]:
        for member in self.members:
            yield from [member] if isinstance(member, str) else member.parts()

    def life(self, lives: Mapping[str, Distribution]) -> Distribution:
        built = {m: lives[m] if isinstance(m, str) else m.life(lives) for m in set(self.members)}
        units = [built[member] for member in self.members]
        if self.scheme == "k_out_of_n":
            return k_out_of_n(self.k, *units)
        return {"series": series, "parallel": parallel, "cold_standby": cold_standby}[self.scheme](*units)
