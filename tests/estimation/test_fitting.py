import subprocess
import sys

import numpy as np
import pytest
from scipy import optimize, stats

import hfmodels as hf
from hfmodels import study
from hfmodels.estimation.fit import related_gaps_p, with_fewer_units
from hfmodels.files import read_records

from cases import VALVE, simulated_failures, simulated_inspections

LAW = VALVE.process


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("valve_seats", (1.39958, 553.643, -346.490)),
        ("cracked_parts", (1.48477, 2182.00, -309.631)),
        ("turbine_wheels", (2.17578, 4677.72, -189.287)),
    ],
)
def test_public_data_against_a_separate_fit(name, expected):
    fit = read_records(study.data_file(f"field/{name}.csv"))[0].fit()
    assert tuple(float(f"{x:.6g}") for x in (fit.shape, fit.scale, fit.log_likelihood)) == expected


@pytest.mark.parametrize("closed", [True, False])
def test_one_unit_against_the_closed_forms(closed):
    times = np.array([200.0, 500, 500, 800, 900])
    end, free = (1000, times) if closed else (900, times[:-1])
    fit = hf.fit_failures("a", [*times, end], [True] * 5 + [False])
    shape = 5 / np.log(end / times).sum()
    assert (fit.shape, fit.scale) == pytest.approx((shape, end / 5 ** (1 / shape)))
    assert fit.covariance[1, 1] == pytest.approx(shape**2 / 5, rel=1e-8)
    assert fit.laplace == pytest.approx((free.mean() - end / 2) / (end / np.sqrt(12 * len(free))))
    assert fit.laplace_p == pytest.approx(2 * stats.norm.sf(abs(fit.laplace)))
    assert fit.mil_hdbk_189 == pytest.approx(2 * np.log(end / free).sum())
    assert fit.mil_hdbk_189_p == pytest.approx(2 * stats.chi2.cdf(fit.mil_hdbk_189, 2 * len(free)))
    if not closed:
        assert hf.fit_failures("a", times, True).laplace == fit.laplace


def failure_likelihood(log, scale, shape):
    t, done = log["age"][log["failed"]] / scale, ~log["failed"]
    exposed = (log["age"][done] / scale) ** shape - (log["start_age"][done] / scale) ** shape
    return np.log(shape / scale * t ** (shape - 1)).sum() - exposed.sum()


def inspection_likelihood(log, scale, shape):
    exposed = (log["age"] / scale) ** shape - (np.maximum(log["age"] - 1000, 0) / scale) ** shape
    return np.where(log["failed"], np.log(-np.expm1(-exposed)), -exposed).sum()


@pytest.mark.parametrize("kind", ["failures", "inspections"])
def test_estimate_bounds_and_covariance_against_the_plain_likelihood(kind):
    rng = np.random.default_rng(3)
    log = (
        simulated_failures(rng, LAW, 8, late=True)
        if kind == "failures"
        else simulated_inspections(rng, LAW, 30)
    )
    fit = getattr(hf, f"fit_{kind}")(**log)

    def height(scale, shape):
        return (failure_likelihood if kind == "failures" else inspection_likelihood)(
            log, scale, shape
        )

    def highest(function, bounds):
        return -optimize.minimize_scalar(lambda x: -function(x), bounds=bounds).fun

    assert fit.log_likelihood == pytest.approx(height(fit.scale, fit.shape))
    drops = [highest(lambda a, b=b: height(a, b), (2e3, 5e4)) for b in (*fit.shape_bounds, 1)]
    drops += [highest(lambda b, a=a: height(a, b), (0.5, 9)) for a in fit.scale_bounds]
    deviances = 2 * (fit.log_likelihood - np.array(drops))
    assert deviances == pytest.approx(
        [3.841459, 3.841459, fit.likelihood_ratio, 3.841459, 3.841459], rel=1e-6
    )
    assert fit.likelihood_ratio_p == pytest.approx(stats.chi2.sf(fit.likelihood_ratio, 1))

    steps = np.diag([fit.scale, fit.shape]) * 1e-4
    corners = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    hessian = [
        [
            sum(w * height(*([fit.scale, fit.shape] + i * u + j * v)) for i, j, w in corners)
            / (4 * u.sum() * v.sum())
            for v in steps
        ]
        for u in steps
    ]
    assert fit.covariance == pytest.approx(-np.linalg.inv(hessian), rel=1e-3)


@pytest.mark.parametrize("kind", ["failures", "inspections"])
def test_bounds_cover_the_truth_as_often_as_they_claim(kind):
    rng, covered = np.random.default_rng(1), []
    for _ in range(300):
        log = (
            simulated_failures(rng, LAW, 8, late=True)
            if kind == "failures"
            else simulated_inspections(rng, LAW, 40)
        )
        fit = getattr(hf, f"fit_{kind}")(**log)
        covered.append(
            [
                low < truth < high
                for truth, (low, high) in ((3, fit.shape_bounds), (1e4, fit.scale_bounds))
            ]
        )
    assert np.mean(covered, axis=0) == pytest.approx(
        [0.95, 0.95], abs=3 * np.sqrt(0.95 * 0.05 / 300)
    )


def test_with_no_trend_the_tests_reject_one_log_in_twenty():
    rng = np.random.default_rng(2)
    fits = [
        hf.fit_failures(**simulated_failures(rng, hf.PowerLaw(scale=1, shape=1), 30, late=True))
        for _ in range(600)
    ]
    rejected = np.mean(
        [[p < 0.05 for p in (f.laplace_p, f.mil_hdbk_189_p, f.likelihood_ratio_p)] for f in fits],
        axis=0,
    )
    assert rejected == pytest.approx([0.05] * 3, abs=3 * np.sqrt(0.95 * 0.05 / 600))


def test_serial_correlation_sees_runs_and_not_a_trend():
    rng = np.random.default_rng(4)
    in_runs = np.cumsum(rng.exponential(size=120) * np.tile(np.repeat([1, 12], 6), 10))
    assert hf.fit_failures("a", in_runs, True).serial_correlation_p < 0.01
    trending = [
        hf.fit_failures("a", np.cumsum(rng.exponential(size=40)) ** 0.3, True) for _ in range(40)
    ]
    assert np.mean([fit.serial_correlation_p < 0.05 for fit in trending]) < 0.15


def test_the_shuffles_against_one_at_a_time_and_the_caution_against_them_all():
    rng, cautions = np.random.default_rng(7), 0
    for _ in range(25):
        gaps = rng.exponential(size=24) * np.tile(np.repeat([1, 5], 4), 3)
        fit = hf.fit_failures("a", np.cumsum(gaps), True, shape=1)
        scores, shuffler = stats.rankdata(gaps) - 12.5, np.random.default_rng(0)
        orders = [np.arange(24), *(np.argsort(shuffler.random(24)) for _ in range(999))]
        pairs = [(scores[order][:-1], scores[order][1:]) for order in orders]
        seen, *others = np.round([a @ b / np.sqrt((a @ a) * (b @ b)) for a, b in pairs], 12)
        p = 2 * (min(np.sum(others >= seen), np.sum(others <= seen)) + 1) / 1000
        assert fit.serial_correlation_p == min(p, 1)
        assert related_gaps_p(fit) == (p if p < 0.05 else None)
        cautions += p < 0.05
    assert 0 < cautions < 25


def test_inspections_at_two_ages_against_the_closed_form():
    fit = hf.fit_inspections(list("abcd"), [100, 100, 300, 300], [1, 0, 1, 0], count=[1, 9, 6, 4])
    young, old = -np.log([0.9, 0.4])
    shape = np.log(old / young) / np.log(3)
    assert (fit.shape, fit.scale) == pytest.approx((shape, 300 / old ** (1 / shape)), rel=1e-11)
    assert (fit.units, with_fewer_units(fit, 3).units) == (20, 17)


def test_what_a_plan_needs_of_a_fit_loads_neither_scipy_nor_pandas():
    script = """
import sys
import hfmodels as hf
from hfmodels.planning.findings import fit_cautions
from hfmodels.process import plausible_edge
ages, found = range(1, 15), [0, 0, 0, 1, 0, 0, 1, 0, 1, 1, 0, 1, 1, 0]
for fit in hf.fit_failures("a", ages, True), hf.fit_inspections("a", ages, found):
    plausible_edge(fit, 0.95), list(fit_cautions(fit))
assert not {"scipy", "pandas"} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("factor", [1e-6, 1e5])
def test_the_unit_of_time_only_rescales(factor):
    log = simulated_inspections(np.random.default_rng(5), LAW, 30)
    fit, scaled = (
        hf.fit_inspections(**log),
        hf.fit_inspections(**log | {"age": factor * log["age"]}),
    )
    assert (scaled.shape, scaled.scale / factor) == pytest.approx((fit.shape, fit.scale))
    log = simulated_failures(np.random.default_rng(5), LAW, 30)
    fit, scaled = hf.fit_failures(**log), hf.fit_failures(**log | {"age": factor * log["age"]})
    assert (scaled.shape, scaled.scale / factor) == pytest.approx((fit.shape, fit.scale))


def test_years_before_a_start_do_not_count():
    fit = hf.fit_failures("a", [5400, 6000], [True, False], start_age=5000, shape=1)
    assert (fit.scale, fit.shape_bounds, fit.likelihood_ratio) == (
        pytest.approx(1000),
        (1, 1),
        None,
    )


def test_a_few_early_failures_and_hundreds_of_survivors():
    early = np.array([1, 2, 3, 5, 8.0])
    fit = hf.fit_failures(
        [*range(5), *range(505)], [*early, *[1000] * 505], [True] * 5 + [False] * 505
    )
    assert fit.shape == pytest.approx(5 / np.log(1000 / early).sum())


def test_mean_cumulative_and_counts_by_hand():
    fit = hf.fit_failures(list("aaabb"), [1, 3, 4, 2, 2.5], [1, 1, 0, 1, 0], shape=1)
    frame = fit.mean_cumulative().set_index("age")
    assert frame.observed[[1, 2, 3]].tolist() == [0.5, 1, 2]
    assert frame.fitted[4] == pytest.approx(4 * 3 / 6.5)
    assert fit.found_and_expected(bands=2).expected.tolist() == pytest.approx(
        [3 * 4 / 6.5, 3 * 2.5 / 6.5]
    )


def test_coverage_is_divided_out_and_must_match_the_item():
    log = simulated_inspections(np.random.default_rng(6), LAW, 50, coverage=0.8)
    seen, fit = hf.fit_inspections(**log), hf.fit_inspections(**log, coverage=0.8)
    assert fit.expected_failures(7000) == pytest.approx(seen.expected_failures(7000) / 0.8)
    assert fit.found_and_expected().expected.tolist() == pytest.approx(
        seen.found_and_expected().expected.tolist()
    )
    with pytest.raises(hf.InputError, match=r"Fit again with coverage=0\.8"):
        hf.HiddenFunction(process=seen, coverage=0.8)


@pytest.mark.parametrize(
    ("function", "unit", "age", "failed", "options", "message"),
    [
        (hf.fit_failures, "ab", [5, 9], [0, 1], {}, "greatest age.*shape="),
        (hf.fit_failures, "ab", [100, 200], [0, 0], {}, "no failures.*below 0.00999"),
        (hf.fit_failures, "aaa", [101, 102, 900], [1, 1, 0], {"start_age": 100}, "runs to 0"),
        (hf.fit_failures, "aab", [9, 5, 1], [1, 0, 1], {}, r"Unit a, row 1 .*after its unit's end"),
        (hf.fit_failures, "ab", [1, -5], [1, 1], {}, "Unit b, row 2"),
        (hf.fit_failures, "ab", [np.nan, 5], [1, 1], {}, "Unit a, row 1"),
        (hf.fit_failures, "ab", [0, 5], [1, 1], {}, "after age 0"),
        (hf.fit_failures, "ab", [1, 5], ["fail", "pass"], {}, "True or False"),
        (hf.fit_failures, "a", [1, 5], [1, 1], {}, "each of the 2 ages"),
        (hf.fit_inspections, "ab", [1, 5], [1, 1], {}, "export only the findings"),
        (hf.fit_inspections, "ab", [5, 5], [1, 0], {}, "all inspections are at one age"),
        (hf.fit_inspections, "aab", [1, 2, 1], [0, 1, 0], {}, "the steeper the shape"),
        (hf.fit_inspections, "aab", [1, 2, 3], [1, 0, 0], {}, "runs to 0"),
    ],
)
def test_records_that_cannot_be_fitted_say_why(function, unit, age, failed, options, message):
    with pytest.raises(hf.InputError, match=message):
        function(list(unit), age, failed, **options)
