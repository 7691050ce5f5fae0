"""Planning a test, and the further testing that would demonstrate a reliability."""

from reliab_lab.fitting.planning.plans import sudden_death, sudden_death_plan, sudden_death_widening, zero_failure_plan

__all__ = ["sudden_death", "sudden_death_plan", "sudden_death_widening", "zero_failure_plan"]
