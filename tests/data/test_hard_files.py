"""Made-up files in layouts that people really use. expected.json has the right result of each."""

import json
from pathlib import Path

import pytest

import reliab_lab as rl

FOLDER = Path(__file__).with_name("hard_files")
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))
CASES = {name: case for name, case in CASES.items() if case["reader"].startswith("read_")}


def is_right(result, right):
    data = result.life_data() if isinstance(result, rl.RunLog) else result
    rows = data.to_frame()
    found = {"n": data.n, "n_failures": data.n_failures, "sum_of_times": rows["time"] @ rows["count"]}
    found |= {"time_unit": data.time_unit, "groups": list(data.groups)}
    if "shape" in right:
        found |= rl.fit(data).params if data.n_failures else {"shape": 0, "scale": 0}
    return all(
        found[key] == (value if isinstance(value, str | list) else pytest.approx(value, rel=1e-4))
        for key, value in right.items()
    )


@pytest.mark.parametrize("name", CASES)
def test_hard_file(name, attempt):
    case = CASES[name]
    first = attempt(FOLDER / name, getattr(rl, case["reader"]), **case.get("args", {}))
    if "refusal_must_contain" in case:
        assert all(word in first.refusal for word in case["refusal_must_contain"])
        return
    endings = list(first.endings())
    assert endings, first.said
    if "right" in case:
        assert any(is_right(ending, case["right"]) for ending in endings), first.said
    if "right" not in case or not (first.result and is_right(first.result, case["right"])):
        assert all(word in first.said for word in case["or_warning_or_refusal_containing"])
    elif "or_warning_or_refusal_containing" not in case:
        assert not first.messages
