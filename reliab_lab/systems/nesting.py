"""Hashing and equality for things that nest, at a cost that follows the number of distinct blocks."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any


class Nested:
    """A dataclass's own hash and equality walk every path, and one block may stand in a tree very many times."""

    def _contents(self) -> Sequence[Hashable]:
        """All that tells this from another of its class: its settings and its members."""
        raise NotImplementedError

    @cached_property
    def _hash(self) -> int:
        return hash(tuple(self._contents()))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        waiting: list[tuple[Any, Any]] = [(self, other)]
        compared = set()
        while waiting:
            left, right = waiting.pop()
            if left is right or (id(left), id(right)) in compared:
                continue
            compared.add((id(left), id(right)))
            if not isinstance(left, Nested):
                if left != right:
                    return False
            elif type(left) is type(right) and len(left._contents()) == len(right._contents()):
                waiting.extend(zip(left._contents(), right._contents(), strict=True))
            else:
                return False
        return True

    def __getstate__(self) -> dict[str, Any]:
        """The hash is left out, since it differs from one process to the next."""
        return {name: value for name, value in vars(self).items() if name != "_hash"}
