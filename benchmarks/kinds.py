"""Invented task lists with realistic figures, one for each kind of row, and their baseline."""

import sys
from pathlib import Path

import numpy as np
import work
from scipy.optimize import brentq, minimize_scalar

import hfmodels as hf

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import slow

NAMES = {
    "papers": "The papers' kind: one channel, perfect work and a limit",
    "no limit": "No limit",
    "coverage": "A coverage below 1",
    "channels": "Several channels",
    "packages": "On five check packages",
    "horizon": "A horizon",
    "imperfect": "A horizon, imperfect work and a limit on the mean",
    "records": "Fitted to a failure log, at a confidence of 0.95",
}
PACKAGES = {"A": 250, "B": 500, "C": 1000, "D": 5000, "E": 10_000}
_UNITS = 10
_COUNTS = range(1, 31)

Task = dict[str, float]
Log = list[dict[str, object]]


def task(kind: str, rng: np.random.Generator) -> Task:
    """Return one row of a kind."""

    def between(low: float, high: float) -> float:
        return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.4g}")

    row = {
        "scale": between(8000, 60_000),
        "shape": round(rng.uniform(1.5, 4), 3),
        "inspection_cost": between(10, 200),
        "repair_cost": between(100, 2000),
        "restoration_cost": between(500, 10_000),
        "demand_rate": 1e-5,
        "accident_cost": between(5e4, 5e6),
    }
    if kind != "no limit":
        row["max_mean_mfdt" if kind == "imperfect" else "max_mfdt"] = between(0.005, 0.05)
    if kind == "channels":
        channels = int(rng.integers(2, 4))
        required = int(rng.integers(1, channels))
        row |= {"channels": channels, "required": required, "common_cause": between(0.02, 0.1)}
    if kind in ("coverage", "imperfect"):
        row["coverage"] = between(0.7, 0.98)
    if kind in ("horizon", "imperfect"):
        row["horizon"] = between(20_000, 100_000)
    if kind == "imperfect":
        row["restoration_effect"] = between(0.6, 0.95)
    return row


def mixed(count: int) -> list[Task]:
    """Return rows of each kind that needs no option of the command, in turn."""
    rng, plain = np.random.default_rng(1), [k for k in NAMES if k not in ("packages", "records")]
    return [task(plain[i % len(plain)], rng) for i in range(count)]


def inputs(kind: str, count: int, folder: Path) -> tuple[list[Task], list[Log], list[str]]:
    """Return a list's rows, each row's log, and the options that `hfmodels plan` needs for them."""
    rng = np.random.default_rng(1)
    tasks, logs = [task(kind, rng) for _ in range(count)], [[] for _ in range(count)]
    if kind == "packages":
        return tasks, logs, ["--packages", ",".join(f"{k}={v}" for k, v in PACKAGES.items())]
    if kind != "records":
        return tasks, logs, []
    for i, (row, log) in enumerate(zip(tasks, logs, strict=True)):
        shape, end = row.pop("shape"), 1.2 * row.pop("scale")
        for unit in range(_UNITS):
            ages = np.ceil(np.sort(rng.random(rng.poisson(1.2**shape))) ** (1 / shape) * end)
            events = [*((age, "failure") for age in ages), (np.ceil(end) + 1, "end")]
            log += [{"task": f"task {i}", "unit": unit, "age": a, "event": e} for a, e in events]
    work.write_rows(folder / "log.csv", [event for log in logs for event in log])
    return tasks, logs, ["--records", str(folder / "log.csv"), "--confidence", "0.95"]


def baseline(kind: str, row: Task, log: Log) -> float:
    """Return a row's least cost rate by the slow calculation, with up to 30 cycles and 10 lives."""
    fields = dict(row)
    limits = {name: fields.pop(name, None) for name in ("max_mfdt", "max_mean_mfdt")}
    horizon, processes = fields.pop("horizon", None), []
    if log:
        process, *processes = _fitted(log)
    else:
        process = hf.PowerLaw(scale=fields.pop("scale"), shape=fields.pop("shape"))
    item = hf.HiddenFunction(process=process, **fields)
    if horizon:
        best = slow.best_over(item, horizon, _COUNTS, lives=range(1, 11), **limits)
    else:
        offered = list(PACKAGES.values()) if kind == "packages" else None
        best = slow.best_restoration(
            item, _COUNTS, intervals=offered, processes=processes, **limits
        )
    return best.cost if best else np.inf


def _fitted(log: Log) -> list[hf.PowerLaw]:
    """Return the estimate, and 25 processes on the harmful edge of its 95% region."""
    end = max(event["age"] for event in log)
    ages = np.array([event["age"] for event in log if event["event"] == "failure"]) / end

    def height(shape: float, expected: float) -> float:
        """Return the log-likelihood, if each unit expects so many failures by the end."""
        return np.log(expected * shape * ages ** (shape - 1)).sum() - _UNITS * expected

    mean = len(ages) / _UNITS
    best = minimize_scalar(lambda b: -height(b, mean), bounds=(0.1, 30), options={"xatol": 1e-9}).x
    floor = height(best, mean) + np.log(0.05)
    low, high = (brentq(lambda b: height(b, mean) - floor, best, far) for far in (0.01, 100))
    laws = [(best, mean)]
    for shape in (low + high + (high - low) * np.cos(np.linspace(0.01, np.pi - 0.01, 25))) / 2:
        laws.append((shape, brentq(lambda x, b=shape: height(b, x) - floor, mean, 100 * mean)))
    return [hf.PowerLaw(scale=end / expected ** (1 / b), shape=b) for b, expected in laws]
