"""The abstract's 18 ladders (equation 4): one or two spares to m = 1 … 9 elements, and the multiples of those."""

from dataclasses import dataclass
from fractions import Fraction

from reliab_lab import redundancy

STEPS = 10  # as in Tables 3, 4 and 5; Table 6 lists a tenth step
LAST_LISTED = 10  # Tables 6 and 7 reach K10 at both levels, and list nothing beyond it


@dataclass(frozen=True)
class Ladder:
    level: int
    tolerance: Fraction

    def structures(self, steps: int = STEPS) -> list[tuple[int, int]]:
        return redundancy.ladder(self.tolerance, steps, self.level, reduced=False)

    def listed(self) -> list[tuple[int, int]]:
        """The steps up to K10. Equation 4 numbers a ladder from its level, so level 2 has nine of them."""
        return self.structures(LAST_LISTED - self.level + 1)

    def critical_reliabilities(self) -> list[float]:
        """The ladder's row of Table 2, which has an eleventh step, or of Table 3."""
        steps = STEPS + 1 if self.level == 1 else STEPS
        return [redundancy.critical_reliability(n, m) for n, m in self.structures(steps)]

    def highest_critical(self) -> float:
        """Equation 13: above this element reliability every step is better than one element."""
        return max(self.critical_reliabilities())


LADDERS = [Ladder(level, Fraction(level, m + level)) for level in (1, 2) for m in range(1, 10)]


def largest_listed(tolerance: Fraction) -> int:
    """The n of K10, on the longer of a tolerance's ladders."""
    return max(ladder.listed()[-1][0] for ladder in LADDERS if ladder.tolerance == tolerance)


def percent(tolerance: Fraction) -> float:
    """A tolerance as the abstract labels it."""
    return round(100 * float(tolerance), 1)
