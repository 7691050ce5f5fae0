"""A reliability block diagram, as a tree of named parts and schemes."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, MutableMapping, Sequence
from dataclasses import dataclass

from reliab_lab.distributions import Distribution
from reliab_lab.systems.nesting import Nested
from reliab_lab.systems.standby import cold_standby
from reliab_lab.systems.voting import k_out_of_n, parallel, series

SCHEMES = ("series", "parallel", "k_out_of_n", "cold_standby")
_JOINS = {"series": series, "parallel": parallel, "cold_standby": cold_standby}


@dataclass(frozen=True, eq=False)
class Block(Nested):
    """A reliability block diagram: the structure of a system, apart from the lives of its parts.

    Parameters
    ----------
    scheme : {"series", "parallel", "k_out_of_n", "cold_standby"}
        How the members are joined.
    members : tuple of Block or str
        Each is a block or the name of a part. Every mention of a part is a separate unit.
    k : int, default 1
        How many members must work. Only "k_out_of_n" reads it.

    Examples
    --------
    >>> from reliab_lab.systems import Block
    >>> station = Block("series", ("valve", Block("parallel", ("pump", "pump"))))
    >>> list(station.parts())
    ['valve', 'pump', 'pump']
    """

    scheme: str
    members: tuple["Block | str", ...]
    k: int = 1

    def _contents(self) -> Sequence[Hashable]:
        return self.scheme, self.k, *self.members

    def parts(self) -> Iterator[str]:
        """The name of the part at each unit, from left to right."""
        for member in self.members:
            if isinstance(member, str):
                yield member
            else:
                yield from member.parts()

    def life(self, lives: Mapping[str, Distribution]) -> Distribution:
        """The life of the system.

        Parameters
        ----------
        lives : mapping
            For the name of each part, its distribution or its fit.

        Returns
        -------
        Distribution
            As ``rl.series`` and the other schemes return it.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> from reliab_lab.systems import Block
        >>> Block("cold_standby", ("pump", "pump")).life({"pump": rl.Exponential(900)}).mean()
        1800.0
        """
        return life_of(self, lives, {})


def life_of(
    block: Block | str, lives: Mapping[str, Distribution], built: MutableMapping[Block, Distribution]
) -> Distribution:
    """``built`` keeps the life of each block, so that like blocks share one, and its tables, wherever they stand."""
    if isinstance(block, str):
        return lives[block]
    if block not in built:
        units = [life_of(member, lives, built) for member in block.members]
        if block.scheme == "k_out_of_n":
            built[block] = k_out_of_n(block.k, *units)
        else:
            built[block] = _JOINS[block.scheme](*units)
    return built[block]


def unit_counts(block: Block) -> Counter[str]:
    """How many units each part has, in the order of first mention."""
    counted: dict[Block, Counter[str]] = {}

    def count(member: Block | str) -> Counter[str]:
        if isinstance(member, str):
            return Counter([member])
        if member not in counted:
            counted[member] = Counter()
            for inner in member.members:
                counted[member].update(count(inner))
        return counted[member]

    return count(block)


def parts_in_standby(block: Block | str) -> set[str]:
    """The parts that stand in a cold-standby block, where their whole life counts and not only its last point."""
    if isinstance(block, str):
        return set()
    if block.scheme == "cold_standby" and len(block.members) > 1:
        return set(unit_counts(block))
    return set().union(*map(parts_in_standby, set(block.members)))
