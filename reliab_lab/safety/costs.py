"""What a protected plant earns and spends."""

from dataclasses import dataclass, fields

from reliab_lab import _checks


@dataclass(frozen=True, kw_only=True)
class Costs:
    """Money per unit of time, in each state of the plant and of its safety system. None may be negative.

    Parameters
    ----------
    income : float
        Earned while the plant runs.
    repair : float
        Spent while the plant is repaired after a failure that the safety system caught.
    trip_repair : float
        Spent while it is restored after a false trip.
    running : float
        Spent on the safety system between its tests.
    testing : float
        Spent on the safety system during a test.
    hidden_repair : float
        Spent on the safety system during its repair.
    accident_repair : float
        Spent while the plant is repaired after an accident.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> costs = rl.safety.Costs(
    ...     income=10_000, repair=1000, trip_repair=1500, accident_repair=10_000,
    ...     running=2000, testing=2200, hidden_repair=2500,
    ... )
    >>> costs.income
    10000.0
    """

    income: float
    repair: float
    trip_repair: float
    running: float
    testing: float
    hidden_repair: float
    accident_repair: float

    def __post_init__(self) -> None:
        for item in fields(self):
            object.__setattr__(self, item.name, _checks.non_negative(item.name, getattr(self, item.name)))
