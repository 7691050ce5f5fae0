import pytest

from reliab_lab.studies import accuracy


@pytest.mark.audit
def test_the_audit_faults_fisher_and_clears_the_default_at_five_failures():
    table = accuracy.coverage(accuracy.audit([10], ["random", "failure"], 150, seed=2))
    verdicts = accuracy.verdicts(table, 0.9)["verdict"].droplevel("failures")
    assert (verdicts["default"], verdicts["fisher"]) == ("no fault shown", "promises too much")
    assert table.loc[("default", "failure", 10), "mean failures"] == pytest.approx(5)
