"""The abstract's 18 ladders (equation 4): one or two spares to m = 1 … 9 elements, and the multiples of those."""

from dataclasses import dataclass
from fractions import Fraction

from reliab_lab import redundancy

STEPS = 10  # as in Tables 3, 4 and 5; Table 6 lists a tenth step


@dataclass(frozen=True)
class Ladder:
    level: int
    tolerance: Fraction

    def structures(self, steps: int = STEPS) -> list[tuple[int, int]]:
        return redundancy.ladder(self.tolerance, steps, self.level, reduced=False)

    def critical_reliabilities(self) -> list[float]:
        """The ladder's row of Table 2, which has an eleventh step, or of Table 3."""
        steps = STEPS + 1 if self.level == 1 else STEPS
        return [redundancy.critical_reliability(n, m) for n, m in self.structures(steps)]

    def highest_critical(self) -> float:
        """Equation 13: above this element reliability every step is better than one element."""
        return max(self.critical_reliabilities())


LADDERS = [Ladder(level, Fraction(level, m + level)) for level in (1, 2) for m in range(1, 10)]


def percent(tolerance: Fraction) -> float:
    """A tolerance as the abstract labels it."""
    return round(100 * float(tolerance), 1)
