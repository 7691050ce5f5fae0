"""A system's cost follows its depth. Cost is counted in Python calls, which do not depend on the machine's load."""

import pickle
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.systems import Block, analysis, system
from reliab_lab.systems.description import read_system

VOTES = ("series", "parallel")
LIVES = {"a": rl.Weibull(1.5, 1000), "b": rl.Lognormal(7, 0.8)}
PARTS = {"a": {"distribution": "exponential", "scale": 1000}}
TIMES = np.linspace(0, 2000, 9)


def chain(depth, schemes=VOTES):
    """Each level joins the one below to one more unit."""
    block = "a"
    for level in range(depth):
        block = Block(schemes[level % len(schemes)], (block, "b"))
    return block


def doubling(depth, schemes=VOTES):
    """Each level holds the one below twice."""
    block = Block("series", ("a", "b"))
    for level in range(1, depth):
        block = Block(schemes[level % len(schemes)], (block, block))
    return block


def count_calls(job, most=np.inf):
    """Stops the job at ``most``, so that a cost that doubles at each level fails and does not hang."""
    calls = 0

    def count(frame, event, argument):
        nonlocal calls
        calls += event == "call"
        if calls > most:
            pytest.fail(f"More than {most} calls.")

    previous = sys.getprofile()
    sys.setprofile(count)
    try:
        job()
    finally:
        sys.setprofile(previous)
    return calls


def assert_linear(job, shallow, deep):
    """Twice the depth may cost 2.6 times as much, since a search's steps vary. A square law would cost 4 times."""
    job(shallow)  # imports are not counted
    cost = count_calls(lambda: job(shallow), most=10**7)
    assert count_calls(lambda: job(deep), most=2.6 * cost) > cost


JOBS = {
    "sf": lambda block: block.life(LIVES).sf(TIMES),
    "pdf": lambda block: block.life(LIVES).pdf(TIMES),
    "hazard": lambda block: block.life(LIVES).hazard(TIMES),
    "mean": lambda block: block.life(LIVES).mean(),
    "quantile": lambda block: block.life(LIVES).ppf([0.01, 0.5]),
    "importance": lambda block: analysis.importance(block, LIVES, 500),
    "stand-ins": lambda block: analysis.stand_ins(block.life(LIVES)),
    "equality": lambda block: {block.life(LIVES), pickle.loads(pickle.dumps(block.life(LIVES)))},
}


@pytest.mark.parametrize("build", [chain, doubling])
@pytest.mark.parametrize("job", JOBS)
def test_nested_votes(job, build):
    assert_linear(JOBS[job], build(10), build(20))


@pytest.mark.parametrize("build", [chain, doubling])
def test_adding_spares(build, monkeypatch):
    monkeypatch.setattr(analysis, "_MOST_STEPS", 1)  # the number of steps depends on the system, not on its depth
    assert_linear(lambda block: analysis.added_spares(block, LIVES, 1500, 1), build(10), build(20))


@pytest.fixture
def fits(monkeypatch):
    monkeypatch.setattr(system, "DRAWS", 64)  # their number changes the size of the arrays, not the calls
    return {name: rl.fit(rl.LifeData(life.rvs(12, 1))) for name, life in LIVES.items()}


@pytest.mark.parametrize("build", [chain, doubling])
@pytest.mark.parametrize(
    "method, arguments", [("reliability_interval", [500]), ("b_life_interval", [0.1]), ("mean_life_interval", [])]
)
def test_bounds_over_fitted_parts(fits, build, method, arguments):
    assert_linear(lambda block: getattr(block.life(fits), method)(*arguments), build(10), build(20))


def test_standby_within_votes():
    # The lowest levels hold no table and cost next to nothing, so it is the rises in cost that are compared.
    blocks = [chain(depth, ("cold_standby", "series")) for depth in (3, 5, 7)]
    first = count_calls(lambda: blocks[0].life(LIVES).sf(500), most=10**7)
    second = count_calls(lambda: blocks[1].life(LIVES).sf(500), most=10 * first)
    assert count_calls(lambda: blocks[2].life(LIVES).sf(500), most=second + 1.5 * (second - first)) > second


def test_twenty_doublings_against_the_recursion_by_hand():
    life = doubling(20).life({"a": rl.Exponential(1000), "b": rl.Exponential(1000)})
    t = 481.0  # near the time at which R falls from 1 to 0
    reliability = np.exp(-2 * t / 1000)
    density = 2 / 1000 * reliability
    for level in range(1, 20):
        if VOTES[level % 2] == "series":
            density *= 2 * reliability
            reliability **= 2
        else:
            density *= 2 * (1 - reliability)
            reliability = 1 - (1 - reliability) ** 2
    assert 0.01 < reliability < 0.99
    assert life.sf(t) == approx(reliability, rel=1e-9)
    assert life.pdf(t) == approx(density, rel=1e-9)


def test_nested_standby_of_exponentials_is_a_gamma():
    life = chain(8, ("cold_standby",)).life({"a": rl.Exponential(100), "b": rl.Exponential(100)})
    times = [100, 900, 3000]
    assert life.cdf(times) == approx(stats.gamma(9, scale=100).cdf(times), rel=1e-6)


def _votes(members):
    return st.builds(Block, st.sampled_from(VOTES), st.lists(members, min_size=1, max_size=3).map(tuple))


def _reliability_by_hand(block, t):
    if isinstance(block, str):
        return LIVES[block].sf(t)
    members = np.array([_reliability_by_hand(member, t) for member in block.members])
    return members.prod(axis=0) if block.scheme == "series" else 1 - (1 - members).prod(axis=0)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(_votes(st.recursive(st.sampled_from(["a", "b"]), _votes, max_leaves=6)))
def test_sharing_like_blocks_does_not_change_the_answer(block):
    assert block.life(LIVES).sf(TIMES) == approx(_reliability_by_hand(block, TIMES), abs=1e-12)


@pytest.mark.parametrize(
    "describe",
    [
        lambda units: {"series": units},
        lambda units: {"k_out_of_n": {"k": 2, "of": units}},
        lambda units: {"parallel": [{"series": units[:1000]}, {"cold_standby": units[1000:]}]},
    ],
)
def test_no_list_escapes_the_limit_on_units(describe):
    block, _, _ = read_system(describe(["a"] * 2000), PARTS)
    assert len(list(block.parts())) == 2000
    with pytest.raises(rl.InputError, match="keep within 2000 units"):
        read_system(describe(["a"] * 2001), PARTS)


def test_twenty_levels_are_read_and_no_more():
    described = "a"
    for _ in range(20):
        described = {"series": [described, "a"]}
    block, lives, _ = read_system(described, PARTS)
    assert block.life(lives).mean() == approx(1000 / 21)
    with pytest.raises(rl.InputError, match="keep within 20 levels"):
        read_system({"series": [described]}, PARTS)
