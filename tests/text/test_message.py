import copy
import pickle

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliab_lab as rl
from reliab_lab.text import numbers
from reliab_lab.text.message import Message, Remedy, about, doubt, on_page, reason
from reliab_lab.text.names import listed
from reliab_lab.text.tables import rows_or_reasons

COMMA = doubt(
    "comma", "{cell} reads two ways.", python="Set {remedy}.", page="Tick it.", cell="1,5", remedy=Remedy(decimal=",")
)


def test_a_message_is_worded_for_python_and_for_a_page():
    assert (COMMA, on_page(COMMA)) == ("1,5 reads two ways. Set decimal=','.", "1,5 reads two ways. Tick it.")
    assert (on_page(COMMA).code, COMMA.severity, COMMA.settings) == ("comma", "doubt", ({"decimal": ","},))


@given(st.text())
def test_a_users_text_is_never_a_template(name):
    told = about(name, COMMA)
    assert told == f"{name}: {COMMA}" and on_page(told) == f"{name}: {on_page(COMMA)}"
    assert (told.code, told.severity, told.settings) == (COMMA.code, COMMA.severity, COMMA.settings)


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda message: pickle.loads(pickle.dumps(message))])
def test_a_copy_keeps_everything(copied):
    again = copied(about("a.csv", COMMA))
    assert (again, again.code, again.settings, again.on_page) == (
        f"a.csv: {COMMA}",
        "comma",
        COMMA.settings,
        "a.csv: " + COMMA.on_page,
    )


def test_a_refusal_keeps_its_code_in_a_table():
    def refuse(said):
        raise rl.FitError(said)

    table = rows_or_reasons({"coded": lambda: refuse(COMMA), "plain": lambda: refuse("No {fit}.")})
    assert [note.code for note in table["note"]] == ["comma", "refused"] and table["note"]["plain"] == "No {fit}."
    assert reason(KeyError()).code == "refused"


def test_every_kind_of_result_warns_with_messages():
    few = rl.LifeData([1, 1, 2, 2, 2, 3, 3], [3] * 20, stresses={"load": [1, 2] * 13 + [1]})
    results = [rl.fit(few, model) for model in ("weibull", "normal", "GW", "weibull_mixture")]
    results += [
        rl.weibayes(few, 1),
        rl.fitting.advise(few),
        rl.accelerated.fit(few, {"load": "power"}).at({"load": 0.5}),
    ]
    results += [rl.forecast_failures(few, 30), rl.forecast_spares(few, None, 30, replicates=1000)]
    assert all(result.warnings and all(type(one) is Message for one in result.warnings) for result in results)
    assert pd.Series(rl.compare(few, ["GW"])["note"]).iloc[0].code == "redundant_parameter"


@pytest.mark.parametrize(
    "worded, expected",
    [
        (numbers.percent(0.12345), "12.3%"),
        (numbers.percent(0.006739), "0.67%"),
        (numbers.exact_percent(0.9999995), "99.99995%"),
        (numbers.confidence(0.975), "97.5% confidence"),
        (numbers.simulated_percent(0.9951), "over 99%"),
        (numbers.simulated_percent(0.0004, 1), "under 0.1%"),
        (numbers.simulated_percent(0.5049, 1), "50.5%"),
        (numbers.p_value(0.0009), "p < 0.001"),
        (numbers.p_value(0.0341), "p = 0.034"),
        (numbers.amount(12345.6, "h"), "12346 h"),
        (numbers.amount(1.23456, ""), "1.23"),
        (listed("abcd", 4), "a, b, c and d"),
        (listed("abcde", 4, "other group"), "a, b, c and 2 other groups"),
    ],
)
def test_the_formatter(worded, expected):
    assert worded == expected
