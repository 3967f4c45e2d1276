"""Seeded wild input gives a sound answer or one of our two errors, and never anything else."""

import random
from contextlib import contextmanager, suppress

import numpy as np
import pytest

import hfmodels as hf
from hfmodels import study
from hfmodels.files import read_records, read_tasks

pytestmark = [
    pytest.mark.filterwarnings(f"ignore::hfmodels.{name}")
    for name in ("PlanWarning", "FileWarning", "ApproximationWarning")
]
JUNK = [None, "", "3", -1, 0, np.nan, np.inf, True, [], [1, "a"], {}, 1j, object()]


@pytest.fixture
def refusable():
    """Let a block be refused, and count in `.answered` those that are not."""

    @contextmanager
    def block():
        with suppress(hf.InputError, hf.NoOptimumError):
            yield
            block.answered += 1

    block.answered = 0
    return block


def in_batches(seeds, size):
    return pytest.mark.parametrize(
        "seeds", [range(i, i + size) for i in range(0, seeds, size)], ids=str
    )


class Wild(random.Random):
    def size(self, decades=6):
        return 10 ** self.uniform(-decades, decades)

    def maybe(self, value):
        return self.choice([value, None])

    def call(self, function, *args, **options):
        """Call a function, now and then with junk for one argument."""
        args = list(args)
        if self.random() < 0.15:
            where, key = self.choice(
                [(args, i) for i in range(len(args))] + [(options, k) for k in options]
            )
            where[key] = self.choice(JUNK)
        return function(*args, **options)

    def item(self):
        scale, channels = self.size(), self.choice([1, 1, 1, 2, 5])
        return self.call(
            hf.HiddenFunction,
            process=hf.PowerLaw(
                scale=scale, shape=self.choice([1, self.uniform(0.3, 4), self.size(1.2)])
            ),
            **{
                name: self.size(3) * (self.random() > 0.1)
                for name in ("inspection_cost", "repair_cost", "restoration_cost")
            },
            demand_rate=self.size(2) / scale,
            accident_cost=1e3 * self.size(3) * (self.random() > 0.1),
            coverage=self.choice([1, 1, self.random()]),
            restoration_effect=self.choice([1, 1, self.random()]),
            channels=channels,
            required=self.randint(1, channels),
            common_cause=self.choice([0, 1, self.random()]),
        )


def check_plan(plan):
    assert 0 <= plan.mean_mfdt <= plan.worst_mfdt * (1 + 1e-9) <= 1 + 1e-9
    assert plan.cost_rate is None or 0 <= plan.cost_rate < np.inf
    if plan.strategy != "redesign":
        assert plan.worst_mfdt <= (plan.max_mfdt or 1) * (1 + 1e-12)
        assert plan.mean_mfdt <= (plan.max_mean_mfdt or 1) * (1 + 1e-12)
    assert "nan" not in str(plan)


@in_batches(60, 10)
def test_one_hidden_function(seeds, refusable):
    for seed in seeds:
        ask_of_one_function(Wild(seed), refusable)
    assert refusable.answered > 12 * len(seeds) / 3  # of twelve questions for each


def ask_of_one_function(wild, refusable):
    try:
        item = wild.item()
    except hf.InputError:
        return
    time, span = (item.process.scale * wild.size(2) for _ in range(2))
    limits = {
        "max_mfdt": wild.maybe(10 ** wild.uniform(-5, -0.01)),
        "max_mean_mfdt": wild.choice([None, None, wild.random()]),
    }
    offered, count = wild.maybe([time, time / 7]), wild.randint(1, 50)
    for function, args, options in (
        (hf.evaluate, (item, time, count), {"restore": wild.random() < 0.5}),
        (hf.evaluate_schedule, (item, [time, time + span]), {"restore": True}),
        (
            hf.optimize_restoration,
            (item,),
            limits
            | {"intervals": offered, "method": wild.choice(["exact", "midpoint", "closed_form"])},
        ),
        (
            hf.optimize_inspection,
            (item, span),
            limits | {"intervals": offered, "start_age": wild.choice([0, time])},
        ),
        (
            hf.longest_interval,
            (item,),
            limits | {"intervals": offered, "horizon": wild.maybe(span)},
        ),
        (
            hf.select_task,
            (item,),
            limits | {"horizon": wild.maybe(span), "packages": wild.maybe({"A": time})},
        ),
    ):
        with refusable():
            found = wild.call(function, *args, **options)
            check_plan(plan := getattr(found, "best", found))
            if (plan.inspections or 1) < 300:
                assert np.isfinite(
                    wild.call(hf.simulate, item, plan, histories=3, seed=1).mfdt_by_cycle
                ).all()
    for function, args, options in (
        (hf.mfdt, (item, time, count), {}),
        (hf.cost_rate, (item, time, count), {"restore": True}),
        (hf.longest_extension, (item, span, time), {"max_mfdt": wild.random()}),
        (hf.limiting_cost_rate, (item, time), {}),
        (hf.closed_form_interval, (item, span), {}),
        (hf.closed_form_cost_rate, (item, time, span), {"restore": False}),
    ):
        with refusable():
            assert np.all(wild.call(function, *args, **options) >= 0)


@in_batches(60, 60)
def test_records(seeds, refusable):
    for seed in seeds:
        fit_wild_records(Wild(seed), refusable)
    assert refusable.answered > 2 * len(seeds) / 5


def fit_wild_records(wild, refusable):
    rows, unit = wild.randint(1, 12), wild.size(9)
    log = [
        [wild.choice(values) for _ in range(rows)]
        for values in ("abc", unit * np.array([1, 2, 2.0001, 5, 900]), [True, False])
    ]
    for function in (hf.fit_failures, hf.fit_inspections):
        with refusable():
            fit = wild.call(
                function,
                *log,
                start_age=wild.maybe(0.99 * unit),
                shape=wild.choice([None, None, wild.size(1)]),
            )
            assert fit.shape_bounds[0] <= fit.shape <= fit.shape_bounds[1]
            assert fit.scale_bounds[0] <= fit.scale <= fit.scale_bounds[1]
            assert np.isfinite([fit.log_likelihood, *fit.found_and_expected().expected]).all()
            assert not np.isnan(
                [fit.laplace or 0, fit.serial_correlation or 0, *fit.covariance.flat]
            ).any()


def test_systems_and_judgements(refusable):
    for seed in range(25):
        ask_of_a_system_and_a_panel(Wild(seed), refusable)
    assert refusable.answered > 50 / 4


def ask_of_a_system_and_a_panel(wild, refusable):
    unit = wild.size()
    with refusable():
        structure = wild.call(
            hf.Structure.from_cut_sets, [wild.sample("abcd", wild.randint(1, 3)) for _ in range(3)]
        )
        parts = {
            name: hf.Component(
                lifetime=hf.PowerLaw(scale=unit * wild.size(1), shape=wild.uniform(0.8, 9)),
                scheduled_cost=wild.choice([0, 1, 50]),
                unscheduled_cost=wild.choice([0, 9]),
            )
            for name in structure.parts
        }
        system = wild.call(hf.System, structure=structure, components=parts)
        assert sum(system.barlow_proschan().values()) == pytest.approx(1)
        threshold = wild.uniform(0.01, 0.9)
        plan = wild.call(
            hf.plan_replacements,
            system,
            unit * wild.size(0.5),
            rule=wild.choice(["all", "cost_adjusted", "fussell_vesely"]),
            threshold=threshold,
        )
        assert plan.criterion >= 0
        assert plan.lowest_reliability >= plan.threshold * (1 - 1e-6)
    with refusable():
        answers = [wild.choice([wild.size(4), None, "1/3", "more"]) for _ in range(6)]
        matrix = wild.call(hf.judgement_matrix, list("abcd"), answers)
        result = wild.call(
            hf.pairwise_weights, wild.call(hf.aggregate_judgements, [matrix, matrix.T, matrix])
        )
        assert (result.weights.sum(), result.consistency_ratio >= 0) == (pytest.approx(1), True)


SPLICES = [
    b"",
    b",",
    b";",
    b'"',
    b"\r",
    b"\n",
    b"\0",
    b"\xff",
    b"-",
    b"%",
    b"1e999",
    b"(",
    b"9" * 400,
    b"\xc2\xb2",
    b"note",
    b"restored",
    b"start",
]


def damaged(wild, content):
    for _ in range(wild.randint(1, 4)):
        at = wild.choice([wild.randrange(len(content) + 1), wild.randrange(80)])
        content = (
            content[:at] + wild.choice(SPLICES) + content[at + wild.choice([0, 0, 1, 1, 7, 200]) :]
        )
    return content


@pytest.mark.parametrize(
    "name",
    [
        "examples/tasks.csv",
        "examples/tasks.xlsx",
        "examples/capstone_log.csv",
        "field/turbine_wheels.csv",
    ],
)
def test_damaged_files(name, tmp_path):
    original, wild, path = study.data_file(name).read_bytes(), Wild(name), tmp_path / "file"
    if "capstone" in name:  # its first rows, which are sound
        original = original[:1500].rpartition(b"\n")[0]
    refused, rounds = 0, 150
    for _ in range(rounds):
        path.write_bytes(damaged(wild, original))
        try:
            assert (read_tasks if "tasks" in name else read_records)(path)
        except hf.InputError:
            refused += 1
    assert refused > rounds / 10
    assert refused < rounds or name.endswith(".xlsx")  # whose checksums catch any damage


@pytest.mark.parametrize("seed", range(40))
def test_a_number_is_read_right_or_refused(seed, tmp_path):
    wild = Wild(seed)
    decimal, thousands = wild.choice(
        [(".", ","), (",", "."), (",", " "), (".", "'"), (".", ""), (",", "")]
    )
    values = [
        round(wild.size(7), places := wild.choice([0, 1, 3, 3, 5])) + 1
        for _ in range(wild.randint(1, 3))
    ]
    cells = [
        f"{value:,.{places}f}".translate({ord(","): thousands, ord("."): decimal})
        for value in values
    ]
    (path := tmp_path / "file").write_text(
        "name;mtbf\n" + "".join(f"t{i};{cell}\n" for i, cell in enumerate(cells))
    )
    expected = [float(f"{value:.{places}f}") for value in values]
    with suppress(hf.InputError):
        assert [task.item.process.scale for task in read_tasks(path)] == expected
    assert [task.item.process.scale for task in read_tasks(path, decimal=decimal)] == expected
