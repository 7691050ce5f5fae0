import pytest

from reliab_lab.studies import accuracy


@pytest.mark.audit
def test_the_audit_faults_fisher_and_clears_the_default_at_five_failures():
    table = accuracy.coverage(accuracy.audit([10], ["random", "failure"], 150, seed=2))
    verdicts = accuracy.verdicts(table, 0.9)["verdict"].droplevel("failures")
    assert (verdicts["default"], verdicts["fisher"]) == ("no fault shown", "promises too much")
    assert table.loc[("default", "failure", 10), "mean failures"] == pytest.approx(5)


@pytest.mark.audit
def test_a_requirement_that_is_just_met_is_shown_or_refuted_one_time_in_ten():
    """The bounds of a complete test are exact, so 300 tests put each verdict within three standard errors of 10%."""
    row = accuracy.decisions.requirements(300, seed=1, designs=["8 units, complete; B10"]).iloc[0]
    assert row.to_dict() == pytest.approx({"tests": 300, "shown": 10, "refuted": 10}, abs=5.2)


@pytest.mark.audit
def test_one_of_two_like_groups_is_called_better_one_time_in_ten():
    row = accuracy.decisions.groups(300, seed=1, designs=["2 × 5 units, complete"]).iloc[0]
    assert row.to_dict() == pytest.approx({"tests": 300, "all bounds held": 90, "a false better": 10}, abs=5.2)
