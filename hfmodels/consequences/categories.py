"""The five failure effect categories of MSG-3."""

from dataclasses import dataclass

from hfmodels.display import Summary
from hfmodels.errors import InputError, flag


@dataclass(frozen=True, kw_only=True)
class FailureCategory(Summary):
    """A failure effect category, with its `number`, its `name`, and the `rule` for a task."""

    number: int
    name: str
    rule: str


_RULES = {
    5: ("evident, safety", "A task must make the failure acceptably rare. If none can, redesign."),
    6: ("evident, operational", "A task should cost less than the disruption and repair it saves."),
    7: ("evident, economic", "A task should cost less than the repairs that it saves."),
    8: (
        "hidden, safety",
        "A task must make a multiple failure acceptably rare. If none can, redesign.",
    ),
    9: ("hidden, non-safety", "A task should cost less than the multiple failures that it saves."),
}


def failure_category(
    *, evident: bool, safety: bool, operational: bool | None = None
) -> FailureCategory:
    """Return the :class:`FailureCategory` that the answers to MSG-3's questions lead to.

    This follows Ahmadi (2007), Paper II. The worst consequence decides.

    Parameters
    ----------
    evident
        Does the crew notice the failure in its normal duties?
    safety
        Does it endanger the aircraft or its occupants? For a hidden failure, ask this of it
        together with one more failure or demand.
    operational
        Does it hinder the operation? This is needed only for an evident failure that is safe.

    Returns
    -------
    FailureCategory
        The category, whose number is from 5 to 9.

    References
    ----------
    Ahmadi (2007). *An Assessment of Operational Consequences of Failures to Support Aircraft
    Scheduled Maintenance Program Development.* Thesis, Luleå University of Technology. Paper II.

    Examples
    --------
    >>> import hfmodels as hf
    >>> hf.failure_category(evident=False, safety=True).number
    8
    """
    evident, safety = flag("evident", evident), flag("safety", safety)
    if safety:
        number = 5 if evident else 8
    elif not evident:
        number = 9
    elif operational is None:
        raise InputError(
            "An evident failure with no effect on safety needs operational: True if it hinders "
            "the operation, and False if it only costs money."
        )
    else:
        number = 6 if flag("operational", operational) else 7
    name, rule = _RULES[number]
    return FailureCategory(number=number, name=name, rule=rule)
