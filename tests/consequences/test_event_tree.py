"""The expected scenarios are those that the text of Paper II lists; the chances are by hand."""

import pytest

import hfmodels as hf

BRANCHES = {
    "phases": {
        "before take-off": 0.3,
        "take-off": 0.1,
        "climb": 0.1,
        "cruise": 0.3,
        "approach and landing": 0.1,
        "no failure": 0.1,
    },
    "deferrable": 0.6,
    "restricted_if_deferrable": 0.3,
    "restricted_if_not_deferrable": 0.25,
    "abnormal": {"take-off": 0.5, "climb": 0.4, "cruise": 0.2, "approach and landing": 0.1},
}
TREE = hf.EventTree(**BRANCHES)


def test_the_scenarios_are_those_of_the_text():
    def numbers(test):
        return [each.number for each in TREE.scenarios if test(each)]

    assert numbers(lambda s: s.consequence == "none") == [2, 6, 11, 16, 21, 25]
    assert numbers(lambda s: "delay" in s.consequence) == [
        1,
        3,
        4,
        5,
        8,
        9,
        10,
        13,
        14,
        15,
        18,
        19,
        20,
        24,
    ]
    assert numbers(lambda s: s.consequence == "airborne delay") == [1, 5, 10, 15, 20]
    assert numbers(lambda s: s.abnormal) == [7, 12, 17, 22]
    assert numbers(lambda s: s.consequence == "diversion") == [17, 22]
    assert numbers(lambda s: s.consequence == "touch-and-go") == [23]


def test_rates_and_costs_by_hand():
    assert sum(TREE.rates(2).values()) == pytest.approx(2)
    assert TREE.rates(2)[25] == pytest.approx(0.2)
    diversions = 0.4 * 0.25 * (0.3 * 0.2 + 0.1 * 0.1)
    assert TREE.consequence_rates(2)["diversion"] == pytest.approx(2 * diversions)
    costs = dict.fromkeys(TREE.consequence_rates(1), 0) | {"diversion": 1000}
    annual = TREE.annual_cost(costs, failure_rate=1e-4, utilization=3000, quantity=2)
    assert annual == pytest.approx(diversions * 1000 * 0.6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"phases": {"climb": 0.6, "cruise": 0.6}}, "sum to 1.2"),
        ({"phases": {"climb": 0.6}}, "sum to 0.6"),
        ({"phases": {"cruize": 1}}, "Did you mean cruise"),
        ({"deferrable": 1.2}, "deferrable must be from 0 to 1"),
        ({"abnormal": {"cruise": 0.1}}, "Give abnormal for the phase 'take-off'"),
        ({"restricted_if_deferrable": None}, "Give restricted_if_deferrable"),
    ],
)
def test_bad_branches(change, message):
    with pytest.raises(hf.InputError, match=message):
        hf.EventTree(**BRANCHES | change)


def test_a_cost_that_is_left_out_is_never_zero():
    with pytest.raises(hf.InputError, match="costs lacks airborne delay"):
        TREE.cost_per_failure({"ground delay": 1})


def test_categories():
    def category(evident, safety, operational=None):
        return hf.failure_category(evident=evident, safety=safety, operational=operational).number

    assert [
        category(True, True, False),
        category(True, False, True),
        category(True, False, False),
    ] == [5, 6, 7]
    assert [category(False, True), category(False, False, True)] == [8, 9]
    with pytest.raises(hf.InputError, match="needs operational"):
        category(True, False)
    with pytest.raises(hf.InputError, match="safety must be True or False"):
        category(False, "no")


@pytest.mark.parametrize(
    ("known_cost", "band"),
    [(49, "negligible"), (51, "very low"), (299, "very high"), (900, "very high")],
)
def test_bands_divide_the_range_from_profit_to_loss(known_cost, band):
    estimate = hf.DelayEstimate(
        shares={"a": 1, "b": 1},
        known="a",
        known_cost=known_cost,
        operating_cost=1000,
        max_profit=100,
        max_loss=500,
    )
    assert estimate.band == band
    assert estimate.per_minute == pytest.approx(2 * known_cost / 60)
