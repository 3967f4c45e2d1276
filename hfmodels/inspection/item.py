"""The item that is inspected, and what its maintenance costs."""

from dataclasses import dataclass, fields
from typing import NamedTuple

from hfmodels.display import Summary
from hfmodels.errors import InputError, instance, number
from hfmodels.process import PowerLaw

_NEEDED = ("inspection_cost", "repair_cost", "demand_rate", "accident_cost")
_DOWNTIME = ("downtime_cost", "inspection_time", "repair_time")


@dataclass(frozen=True, kw_only=True)
class HiddenFunction(Summary):
    r"""A function whose failure stays unseen until it is inspected.

    Times are in any one unit, and costs in any one currency. Only `process` is needed for
    unavailability. A cost needs `inspection_cost`, `repair_cost`, `demand_rate` and
    `accident_cost`: what is left out is never taken as zero, since a forgotten accident cost
    would stretch the interval. The symbols are those of Ahmadi and Kumar (2011).

    Parameters
    ----------
    process
        How the unit fails, as a :class:`PowerLaw`.
    inspection_cost
        :math:`C_i`, the direct cost of one inspection.
    inspection_time
        :math:`T_i`, the downtime for one inspection.
    repair_cost
        :math:`C_r`, the direct cost of repairing a failure that an inspection finds.
    repair_time
        :math:`T_r`, the downtime for one repair.
    restoration_cost
        :math:`C_{Res}`, the whole cost of making the unit as good as new. Without it,
        restoration is not an option.
    downtime_cost
        :math:`C_{oc}`, the cost per unit of downtime. It comes with `inspection_time` and
        `repair_time`, or none of the three is given.
    demand_rate
        :math:`\phi`, the demands on the function per unit of time.
    accident_cost
        :math:`C_A`, the cost of a demand that finds the function failed.
    """

    process: PowerLaw
    inspection_cost: float | None = None
    inspection_time: float | None = None
    repair_cost: float | None = None
    repair_time: float | None = None
    restoration_cost: float | None = None
    downtime_cost: float | None = None
    demand_rate: float | None = None
    accident_cost: float | None = None

    def __post_init__(self) -> None:
        instance("process", self.process, PowerLaw)
        for name in (*_NEEDED, *_DOWNTIME, "restoration_cost"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, number(name, value, "non-negative"))
        missing = _missing(self, _DOWNTIME)
        if 0 < len(missing) < len(_DOWNTIME):
            raise InputError(
                f"Give {' and '.join(missing)} too, as 0 if there is none: downtime is priced "
                "from a cost and two times, which come all three or not at all."
            )

    def _summary(self) -> dict[str, object]:
        rest = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        return {"scale": self.process.scale, "shape": self.process.shape, **rest}


class Prices(NamedTuple):
    """The four prices that a cost rate is built from, with downtime included."""

    inspection: float
    repair: float
    dead_time: float
    """The expected accident cost per unit of time for which the function is failed."""
    restoration: float


def prices(item: HiddenFunction, *, restore: bool) -> Prices:
    """Return an item's prices, or name the fields that it lacks for them."""
    instance("item", item, HiddenFunction)
    if missing := _missing(item, _NEEDED):
        raise InputError(
            f"A cost needs {' and '.join(missing)}, which the item lacks. Nothing left out is "
            "taken as zero: give 0 if that is what you mean."
        )
    if restore and item.restoration_cost is None:
        raise InputError(
            "Restoration needs restoration_cost, which the item lacks. Give it, or plan "
            "inspections alone."
        )
    given = {name: value or 0.0 for name, value in vars(item).items()}
    return Prices(
        inspection=given["inspection_cost"] + given["downtime_cost"] * given["inspection_time"],
        repair=given["repair_cost"] + given["downtime_cost"] * given["repair_time"],
        dead_time=given["accident_cost"] * given["demand_rate"],
        restoration=given["restoration_cost"] if restore else 0.0,
    )


def has_costs(item: HiddenFunction) -> bool:
    """Say whether any cost is given at all."""
    return any(value is not None for name, value in vars(item).items() if name.endswith("_cost"))


def _missing(item: HiddenFunction, names: tuple[str, ...]) -> list[str]:
    return [name for name in names if getattr(item, name) is None]
