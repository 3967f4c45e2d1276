"""A fitted power law, with its bounds and its tests."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from math import erfc
from typing import TYPE_CHECKING

import numpy as np

from hfmodels.display import as_text, counted
from hfmodels.errors import Array, InputError, number
from hfmodels.estimation import checks
from hfmodels.estimation.likelihood import Failures, Inspections
from hfmodels.estimation.region import Region, planning_deviance, profile_deviance
from hfmodels.process import Edge, PowerLaw

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, repr=False)
class Fit(PowerLaw):
    """A :class:`PowerLaw` from :func:`fit_failures` or :func:`fit_inspections`.

    Use it as the process of a :class:`HiddenFunction`, and give :func:`select_task` a `confidence`
    to allow for its uncertainty. Bounds are 95% profile-likelihood bounds, and may be 0 or
    infinite. P-values are two-sided. All are computed on first use, and a test that does not apply
    is None.
    """

    _log: Failures | Inspections = field(repr=False, compare=False)
    _held: bool = field(default=False, repr=False)
    _regions: dict[float, Region] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @property
    def units(self) -> int:
        """The number of units watched. Each life between restorations counts as one."""
        return int(self._log.units)

    @property
    def failures(self) -> int:
        """The number of failures in the records."""
        return int(self._log.failures)

    @property
    def oldest_age(self) -> float:
        """The greatest age in the records. Beyond it, the fit is a guess."""
        return self._log.oldest

    @property
    def coverage(self) -> float | None:
        """The coverage that the inspections were taken to have."""
        return self._log.coverage if isinstance(self._log, Inspections) else None

    @property
    def log_likelihood(self) -> float:
        """The log-likelihood of the estimate."""
        return float(self._log.at(self.shape).height(self._level))

    @property
    def shape_bounds(self) -> tuple[float, float]:
        """The bounds on the shape. If it was held fixed, both are that value."""
        return self._region(profile_deviance(0.95)).shapes

    @property
    def scale_bounds(self) -> tuple[float, float]:
        """The bounds on the scale."""
        return self._region(profile_deviance(0.95)).scales

    @cached_property
    def covariance(self) -> Array:
        """The covariance of scale and shape, in that order, from the likelihood's curvature."""
        step = 1e-4
        steps = np.array([-step, step])
        # Curvature is taken along the ridge of best levels and across it, where it is independent.
        here, beside = self._log.at(self.shape), self._log.at(self.shape * np.exp(steps))
        across = -2 * step / np.diff(here.level_slope(here.best_level + steps))[0]
        along = 0 if self._held else -2 * step / np.diff(beside.profile_slope)[0]
        drift = (here.best_level - np.diff(beside.best_level)[0] / (2 * step)) / self.shape
        slopes = np.array([[-self.scale / self.shape, self.scale * drift], [0, self.shape]])
        return np.asarray(slopes @ np.diag([across, along]) @ slopes.T)

    @cached_property
    def likelihood_ratio(self) -> float | None:
        """The deviance of shape 1, which is chi-squared on one degree if the unit does not age."""
        if self._held:
            return None
        return max(2 * (self.log_likelihood - float(self._log.at(1.0).profile)), 0.0)

    @property
    def likelihood_ratio_p(self) -> float | None:
        """Its p-value."""
        return None if self.likelihood_ratio is None else erfc(np.sqrt(self.likelihood_ratio / 2))

    @property
    def laplace(self) -> float | None:
        """Laplace's statistic for a failure log, which is standard normal with no trend.

        Above 0, failures come more often with age. A failure that ends its unit's record is left
        out, here and in `mil_hdbk_189`.
        """
        return self._trend[0][0]

    @property
    def laplace_p(self) -> float | None:
        """Its p-value."""
        return self._trend[0][1]

    @property
    def mil_hdbk_189(self) -> float | None:
        """The statistic of MIL-HDBK-189, which is chi-squared on two degrees for each failure."""
        return self._trend[1][0]

    @property
    def mil_hdbk_189_p(self) -> float | None:
        """Its p-value."""
        return self._trend[1][1]

    @property
    def serial_correlation(self) -> float | None:
        """The rank correlation of a unit's successive gaps between failures, less the trend."""
        return self._serial[0]

    @property
    def serial_correlation_p(self) -> float | None:
        """Its p-value, from seeded shuffles of each unit's gaps."""
        return self._serial[1]

    def mean_cumulative(self) -> "pd.DataFrame":
        """Return a failure log's mean cumulative function beside the fitted curve, by age.

        Ages at which no unit was watched add to neither.
        """
        import pandas as pd

        if not isinstance(self._log, Failures):
            raise InputError("An inspection log has no failure times. Use found_and_expected.")
        return pd.DataFrame(checks.mean_cumulative(self._log, self.shape, self._level))

    def found_and_expected(self, *, bands: int = 8) -> "pd.DataFrame":
        """Return the failures found and expected in bands of age, with the error of chance."""
        import pandas as pd

        count = int(min(number("bands", bands, "count"), 1000))
        return pd.DataFrame(checks.found_and_expected(self._log, self.shape, self._level, count))

    def __repr__(self) -> str:
        scale, shape = as_text(self.scale), as_text(self.shape)
        return f"<Fit: scale {scale}, shape {shape}, from {self.failures} failures>"

    def _edge(self, confidence: float) -> Edge:
        region = self._region(planning_deviance(confidence, self.failures, self._held))
        low, high = region.shapes
        if low == 0 or high == np.inf:
            raise InputError(
                f"At a confidence of {confidence:g} the records put no bound on the shape: it may "
                f"be from {low:.3g} to {high:.3g}. Gather more records, or hold the shape fixed at "
                "a value that you can defend."
            )
        return region.edge

    @property
    def _caution(self) -> str | None:
        """What a user must know of a shape that was fitted to very few failures."""
        if self._held or self.failures > 4:
            return None
        start = f"The shape of {self.shape:.3g} rests on only {counted(self.failures, 'failure')}"
        if guesses_shape(self):
            return f"{start}, too few to fix a shape, so it is little better than a guess."
        return f"{start}, so it is rough, and one more failure could change it greatly."

    @property
    def _level(self) -> float:
        return float(self.shape * np.log(self._log.oldest / self.scale))

    def _region(self, deviance: float) -> Region:
        if deviance not in self._regions:
            self._regions[deviance] = Region(self._log, self.shape, self._held, deviance)
        return self._regions[deviance]

    @cached_property
    def _trend(self) -> tuple[checks.Test, checks.Test]:
        if isinstance(self._log, Failures):
            return checks.laplace(self._log), checks.mil_hdbk_189(self._log)
        return (None, None), (None, None)

    @cached_property
    def _serial(self) -> checks.Test:
        return (
            checks.serial_correlation(self._log, self.shape)
            if isinstance(self._log, Failures)
            else (None, None)
        )

    def _summary(self) -> dict[str, object]:
        def bounded(value: float, bounds: tuple[float, float]) -> str:
            low, high = map(as_text, bounds)
            return f"{as_text(value)} (95% profile bounds {low} to {high})"

        return {
            "scale": bounded(self.scale, self.scale_bounds),
            "shape": f"{self.shape:g} (held fixed)"
            if self._held
            else bounded(self.shape, self.shape_bounds),
            **{
                name: getattr(self, name)
                for name in ("units", "failures", "oldest_age", "log_likelihood")
            },
            "caution": self._caution,
        }


def fit_to(log: Failures | Inspections, *, scale: float, shape: float, held: bool) -> Fit:
    """Return a log's estimate as a fit. `held` says that the shape was given."""
    return Fit(scale=scale, shape=shape, _log=log, _held=held)


def guesses_shape(process: PowerLaw) -> bool:
    """Say whether a shape was fitted to so few failures that it counts as no estimate."""
    return isinstance(process, Fit) and not process._held and process.failures <= 2


def with_fewer_units(fit: Fit, fewer: float) -> Fit:
    """Return the fit of a log in which this many of the windows belong to units already counted."""
    return replace(fit, _log=replace(fit._log, units=fit.units - fewer)) if fewer else fit


def related_gaps_p(fit: Fit) -> float | None:
    """Return the p-value of the serial correlation if it is below 0.05, and otherwise None."""
    if not isinstance(fit._log, Failures):
        return None
    p = checks.serial_correlation(fit._log, fit.shape, enough=0.05)[1]
    return p if p is not None and p < 0.05 else None


def strays_from_records(fit: Fit) -> bool:
    """Say whether, in any band of age, the failures found are far from those expected."""
    bands = checks.found_and_expected(fit._log, fit.shape, fit._level, 8)
    return bool((abs(bands["found"] - bands["expected"]) > 3 * bands["error"] + 1).any())
