"""The abstract's ledger against whole-number arithmetic, which shares no code with the package."""

from collections import Counter
from fractions import Fraction
from functools import cache
from math import comb

import pytest
from pytest import approx

from reliab_lab import redundancy
from reliab_lab.studies import redundancy as study
from reliab_lab.studies.redundancy import selection

TOLERANCES = {round(100 * s / (m + s), 1): Fraction(s, m + s) for s in (1, 2) for m in range(1, 10)}


@cache
def exact(n, m, thousandths):
    """Equation 12."""
    ways = sum(comb(n, i) * thousandths**i * (1000 - thousandths) ** (n - i) for i in range(m, n + 1))
    return Fraction(ways, 1000**n)


@cache
def exact_optimum(n, m, criterion):
    """P at the best p in thousandths: the gain has one peak, so walk down from 1 until it falls."""

    def gain(thousandths):
        p = Fraction(thousandths, 1000)
        return (exact(n, m, thousandths) - p) / (p if criterion == "relative" else 1)

    thousandths = 1000
    while gain(thousandths - 10) > gain(thousandths):
        thousandths -= 10
    thousandths = max(range(thousandths - 9, min(thousandths + 10, 1000)), key=gain)
    return exact(n, m, thousandths)


def in_band(n, m, criterion, required):
    return 0 <= round(1000 * exact_optimum(n, m, criterion)) - round(1000 * required) < 10


def exact_choice(criterion, required, percent):
    bases = [(m + s, m) for s in (1, 2) for m in range(1, 10) if Fraction(s, m + s) == TOLERANCES[percent]]
    structures = sorted({(i * n, i * m) for n, m in bases for i in range(1, 11)})
    with_optimum = [(n, m) for n, m in structures if m > 1 or criterion == "linear"]
    return next((n for n, m in with_optimum if in_band(n, m, criterion, required)), 0)


@pytest.fixture(scope="module")
def cells():
    return study.cells()


@pytest.fixture(scope="module")
def rows():
    return {row.item: row for row in study.ledger_rows()}


def test_the_verdicts(rows):
    assert Counter(row.verdict for row in rows.values()) == {"agrees": 783, "explained": 6, "unexplained": 16}


def test_the_rule_in_every_cell_and_its_pins(cells, rows):
    for (criterion, required, percent), n in cells["n"].items():
        assert n == exact_choice(criterion, required, percent)
        row = rows[f"Table {6 if criterion == 'linear' else 7}, {required} at {percent:g}%: n"]
        assert row.fault is None or row.fault.true_value == n


def test_the_other_pins(rows):
    pins = {
        "Table 1, m = 1 with 8 spares": Fraction(800, 9),
        "Table 1, m = 7 with 8 spares": Fraction(800, 15),
        "Table 7, 0.99 with 35 of 40: tolerance, %": Fraction(500, 40),
        "Table 7, 0.99 with 35 of 40: P": exact_optimum(40, 35, "relative"),
    }
    for item, value in pins.items():
        assert rows[item].fault.true_value == approx(float(value), abs=rows[item].fault.tolerance)
    assert round(1000 * exact(40, 35, 954)) == 991


def test_every_printed_structure_lies_in_its_band():
    assert all(
        in_band(row.n, row.m, row.criterion, row.required) for row in selection.printed_structures().itertuples()
    )


def test_the_source_rounds_down_only_after_a_fourth_decimal_of_5():
    ladders = study.tables_4_5().rename(columns={"printed": "system_reliability"})
    chosen = selection.printed_structures().query("n != 40 or m != 35")
    down = 0
    for row in [*ladders.itertuples(), *chosen.itertuples()]:
        true = exact(row.n, row.m, round(1000 * row.element_reliability))
        if true - Fraction(f"{row.system_reliability:.3f}") >= Fraction(1, 2000):
            down += 1
            assert round(10_000 * true) % 10 == 5
    assert down == 10


def test_other_rules_fit_the_tables_worse(cells):
    printed = cells["printed n"] > 0
    assert (cells["same"][printed].sum(), cells["same"][~printed].sum()) == (58, 120)
    for other in [study.cells(steps=11), study.cells(band=0.02), study.cells(band=0.005)]:
        assert other["same"].sum() < cells["same"].sum()
    smallest = study.all_structures()["n"]
    assert (smallest == cells["printed n"]).sum() == 51


def test_nine_steps_would_explain_three_blanks_but_lose_a_printed_structure(cells):
    changed = cells[study.cells(steps=9)["n"] != cells["n"]]
    assert changed[["printed n", "n"]].to_numpy().tolist() == [[70, 70], [0, 110], [0, 40], [0, 50]]


def test_the_gain_is_greatest_at_the_last_step_so_the_tables_do_not_maximise_it():
    for tolerance in TOLERANCES.values():
        for criterion in ("linear", "relative"):
            gain = redundancy.optima(selection.scanned(tolerance), criterion)["gain"]
            assert gain.idxmax() == gain.index[-1]


def test_select_takes_the_largest_printed_tolerance_within_the_assigned_one():
    assert study.select(0.96, 0.45).n == 25  # Table 6 at 40%
    assert study.select(0.93, 0.9).n == 15  # at 66.7%
    assert study.select(0.96, "1/3", "relative").n == 30  # Table 7
    assert study.select(0.99, 0.09) is None
    assert study.select(1 - 1e-9, 0.5) is None


def test_how_far_the_first_step_is_best():
    facts = study.ladder_facts().set_index(["level", "tolerance, %"])["first step is best up to p"]
    assert facts.dropna().index.to_list() == [(1, 50), (1, 33.3), (2, 66.7), (2, 50), (2, 40), (2, 33.3)]
    for (level, percent), limit in facts.dropna().items():
        n = int(level / TOLERANCES[percent])
        for thousandths, first_is_best in [(round(1000 * limit), True), (round(1000 * limit) + 1, False)]:
            steps = [exact(i * n, i * (n - level), thousandths) for i in range(1, 11)]
            assert (steps[0] == max(steps)) is first_is_best


def test_the_conclusions_that_have_exceptions(cells):
    table = study.claims(cells)
    exceptions = table[table["holds"] < table["cases"]]
    assert exceptions.to_numpy().tolist() == [[7, 9], [6, 9], [11, 12], [17, 19]]


def test_the_calls_of_the_released_notebook_return_what_they_did():
    assert study.tables_6_7()["finding"].value_counts().to_dict() == {
        "": 51,
        "misses the requirement": 8,
        "not the smallest": 5,
    }
    assert redundancy.synthesize(0.97, 0.333).n == 33
    assert redundancy.ladder(0.5, 2, 2) == [(2, 1), (4, 2)]


def test_n_grows_with_the_tolerance_in_the_tables_but_not_under_the_rule(cells):
    def always_grows(sizes):
        return (sizes[sizes > 0].groupby(["criterion", "required"]).diff().dropna() > 0).all()

    assert always_grows(cells["printed n"])
    assert not always_grows(cells["n"])


def test_the_tables_follow_the_stated_criterion_only_where_they_list_k10(cells):
    posed = study.as_posed(cells)
    assert len(posed) == 64
    assert posed.loc[posed["same"], ["n", "m"]].to_numpy().tolist() == [[70, 60], [54, 36]]
    for (_, _, percent), n in posed["n"].items():
        level_2 = 2 / TOLERANCES[percent]
        assert n == (9 * level_2 if level_2 <= 11 else 10 / TOLERANCES[percent])


def test_the_tables_reach_k10_at_both_levels_and_never_pass_it(cells):
    """K is the number of spares at level 1, and one more than half of it at level 2."""
    printed = selection.printed_structures()
    spares = printed["n"] - printed["m"]
    has_level_2 = printed["tolerance"] >= Fraction(2, 11)
    assert (spares[~has_level_2].max(), spares[has_level_2].max() / 2 + 1) == (10, 10)
    beyond = study.departures(cells).query("cause == 'beyond K10'")
    assert beyond.index.equals(cells.query("n - m == 20").index)
    assert len(beyond) == 3


def test_each_row_that_the_rule_would_overfill_has_exactly_six_structures(cells):
    counts = (cells[["n", "printed n"]] > 0).groupby(["criterion", "required"]).sum()
    overfilled = counts[counts["n"] > 6]
    assert overfilled["printed n"].to_list() == [6] * 5
    assert counts["printed n"].max() == 6
    assert (study.departures(cells)["cause"] == "the row is full").sum() == (overfilled["n"] - 6).sum() == 7


def test_five_of_the_unknown_departures_lie_in_the_rows_for_0_99(cells):
    unknown = study.departures(cells).query("cause == 'unknown'")
    assert (len(unknown), len(unknown.query("required == 0.99"))) == (8, 5)
