"""What `fit` says of a log, in words."""

import json
from pathlib import Path

import pytest


@pytest.fixture
def fit(command):
    def run(*lines, options=()):
        Path("log.csv").write_text("\n".join(lines))
        (row,) = json.loads(command("fit", "log.csv", "--format", "json", *options).stdout)["rows"]
        return row

    return run


def failures(*ages, end=1000):
    return ["unit,age,event", *(f"a,{age},failure" for age in ages), f"a,{end},end"]


@pytest.mark.parametrize(
    ("ages", "verdict"),
    [
        ((700, 800, 850, 930, 960, 990), "The unit wears out"),
        ((2, 5, 20, 30, 90, 200), "Failures become rarer"),
        ((100, 300, 450, 600, 900), "do not show a trend"),
        ((950, 990), "So few failures cannot settle"),
    ],
)
def test_the_verdict_on_ageing(fit, ages, verdict):
    finding = fit(*failures(*ages))["finding"]
    assert verdict in finding
    assert f"The failure log has {len(ages)} failures on 1 unit, up to an age of 1000." in finding
    assert ("rests on only" in finding, "disagree" in finding) == (len(ages) < 5, False)


def test_windows_of_one_life_are_one_unit_and_the_tests_say_why_they_disagree(fit):
    late = [f"a,{age},failure" for age in (810, 830, 850, 870, 890)]
    windows = ["a,0,start", "a,200,end", "a,400,start", "a,500,end", "a,800,start", "a,900,end"]
    row = fit("unit,age,event", *windows, *late)
    assert (row["units"], row["laplace"]) == (1, pytest.approx(0, abs=1e-9))
    assert "The tests disagree, because the Laplace and MIL-HDBK-189 tests look" in row["finding"]
    assert "age 0" not in row["finding"]
    row = fit("unit,age,event", *windows[:2], "a,600,restored", "a,700,start", "a,900,end", *late)
    assert (row["units"], "Each life between restorations" in row["finding"]) == (2, True)


def test_a_fit_that_misses_its_records_says_so(fit):
    log = [f"u,{age},{word},{n}" for age in range(1, 9) for word, n in (("fail", 2), ("pass", 198))]
    assert "far from" not in fit("unit,age,result,count", *log)["finding"]
    log[6:8] = ["u,4,fail,40", "u,4,pass,160"]
    assert "far from those that the fit expects" in fit("unit,age,result,count", *log)["finding"]


def test_failures_in_bursts_get_a_caution(fit):
    ages = [100 * pair + step for pair in range(1, 15) for step in (0, 1 + pair / 10)]
    assert "gaps between failures are related" in fit(*failures(*ages, end=1500))["finding"]


def test_a_log_from_midlife_gives_the_other_fit(fit):
    log = ["unit,age,result", "a,900,pass", "a,1000,fail", "a,1100,pass"]
    finding = fit(*log, options=["--shape", 1])["finding"]
    assert "With --start first-record, the scale would be 144.27 and" in finding  # 100 / ln 2
    assert "The shape was held at 1." in finding
