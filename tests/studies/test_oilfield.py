import pandas as pd

from reliab_lab.studies import oilfield
from reliab_lab.studies.oilfield import conclusion


def stocks(paper, forecast):
    demand = [9, 12]
    both = {"paper's rule": oilfield.stock_balance(demand, paper)}
    both["forecast"] = oilfield.stock_balance(demand, forecast, top_up=True)
    return pd.concat(both, axis=1)


def test_an_order_below_the_demand_is_no_shortage_if_motors_were_left():
    assert "neither runs out in 2 years" in conclusion.on_the_store(stocks([14, 10], [12, 14]))


def test_a_shortage_is_told_of_the_rule_that_had_it():
    assert "in 1 of 2 years under the paper's rule, and in 0" in conclusion.on_the_store(stocks([10, 10], [12, 14]))
    assert "in 0 of 2 years under the paper's rule, and in 2" in conclusion.on_the_store(stocks([14, 10], [8, 7]))
