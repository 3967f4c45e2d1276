"""How often a plan at 95% confidence truly keeps its limit, and what the caution costs.

Run it as `python benchmarks/confidence.py [LOGS]`. It draws logs from a known valve, plans from
each, and judges the plan by the truth. It prints the Markdown table in the chapter on uncertainty.
"""

import sys
import warnings
from dataclasses import replace

import numpy as np

import hfmodels as hf

LIMIT = 0.05
VALVE = hf.HiddenFunction(
    process=hf.PowerLaw(scale=10_000, shape=3),
    inspection_cost=30,
    repair_cost=170,
    restoration_cost=1000,
    demand_rate=1e-5,
    accident_cost=100_000,
)


def true_plan(rng: np.random.Generator, units: int) -> hf.Plan | None:
    """Plan from one log of ten inspections a unit, and return that plan for the true valve."""
    ages = np.tile(np.arange(1000, 10_001, 1000), units)
    failed = rng.random(len(ages)) < VALVE.process.failure_probability(1000, start_age=ages - 1000)
    try:
        fit = hf.fit_inspections(np.repeat(np.arange(units), 10), ages, failed)
        best = hf.select_task(replace(VALVE, process=fit), max_mfdt=LIMIT, confidence=0.95).best
    except (hf.InputError, hf.NoOptimumError):
        return None
    return replace(best, item=VALVE)


def main(logs: int) -> None:
    """Print a row for each size of log."""
    warnings.simplefilter("ignore", hf.PlanWarning)
    ideal = hf.optimize_restoration(VALVE, max_mfdt=LIMIT).cost_rate
    print("| Units | Logs that gave a plan | Plans that kept the limit | Median extra cost |")
    print("|--:|--:|--:|--:|")
    for units in (5, 10, 20, 40):
        rng = np.random.default_rng(units)
        plans = [plan for _ in range(logs) if (plan := true_plan(rng, units))]
        kept = np.mean([plan.worst_mfdt <= LIMIT for plan in plans])
        error = np.sqrt(kept * (1 - kept) / len(plans))
        extra = np.median([plan.cost_rate / ideal - 1 for plan in plans])
        print(
            f"| {units} | {len(plans) / logs:.0%} | {kept:.1%} ± {error:.1%} | {extra:.0%} |",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
