"""Weights from pairwise judgements, and how well the judgements fit together."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from hfmodels.consequences.judgements import read_matrix
from hfmodels.display import Summary, as_text
from hfmodels.errors import Array, InputError, number, one_of

RANDOM_INDEX = (0, 0, 0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)
"""Saaty's values by size: Table II of Paper III up to 10, and its usual continuation to 15."""


@dataclass(frozen=True, kw_only=True, eq=False)
class PairwiseWeights(Summary):
    """The result of :func:`pairwise_weights`.

    Attributes
    ----------
    weights
        Each item's share, in the order of the columns. They sum to 1.
    consistency_ratio
        The consistency index of Eq. 1 over the `random_index`. It is 0 for one or two items.
    worst_judgement
        The row and column, from 0, of the judgement that is furthest from the ratio of its two
        weights, or None if all fit. With three items it is None too, as all are equally far.
    matrix
        The judgements as they were used: exactly reciprocal, and with any gaps filled.
    method
        How the weights were found. Textbooks differ in this.
    random_index
        The value that was used, in which they differ too.
    """

    weights: Array
    consistency_ratio: float
    worst_judgement: tuple[int, int] | None
    matrix: Array
    method: str
    random_index: float

    @property
    def consistent(self) -> bool:
        """Whether the consistency ratio is within the usual 10%."""
        return self.consistency_ratio <= 0.1

    def _summary(self) -> dict[str, object]:
        worst = None
        if self.worst_judgement:
            i, j = self.worst_judgement
            worst = (
                f"row {i + 1}, column {j + 1} is {self.matrix[i, j]:.3g}, where the weights give "
                f"{self.weights[i] / self.weights[j]:.3g}"
            )
        return {
            "weights": ", ".join(map(as_text, self.weights)),
            "consistency_ratio": self.consistency_ratio,
            "consistent": self.consistent,
            "worst_judgement": worst,
            "method": self.method,
            "random_index": self.random_index,
        }


def pairwise_weights(
    matrix: Any,
    *,
    method: Literal["eigenvector", "column_means"] = "eigenvector",
    random_index: float | None = None,
) -> PairwiseWeights:
    """Return weights and their consistency from pairwise judgements (Ahmadi 2007, Paper III).

    Parameters
    ----------
    matrix
        A square table of up to 15 items. A cell says how many times its **row** outweighs its
        **column**. Cells may be typed as ``"1/3"`` or rounded, as 0.33: each pair is rebuilt from
        its larger cell. One of a pair may be None or NaN, so the upper triangle is enough. If both
        are, the gap is filled from the other judgements by least squares on their logarithms,
        which makes the consistency ratio look better than full answers would.
    method
        ``"eigenvector"`` takes the principal eigenvector. ``"column_means"`` is the method for
        hand work: scale each column to sum to 1 and average each row, then take the weights times
        the column sums as the eigenvalue.
    random_index
        The mean consistency index of random judgements. By default, Saaty's for this size.

    Returns
    -------
    PairwiseWeights
        The weights, which sum to 1, and the consistency ratio of the judgements.

    References
    ----------
    Ahmadi (2007). *An Assessment of Operational Consequences of Failures to Support Aircraft
    Scheduled Maintenance Program Development.* Thesis, Luleå University of Technology. Paper III,
    Eq. 1 and Table II. It credits the method to Saaty.

    Examples
    --------
    >>> import hfmodels as hf
    >>> print(hf.pairwise_weights([[1, 3, None], [None, 1, 2], [None, None, 1]]).weights.round(3))
    [0.667 0.222 0.111]
    """
    one_of("method", method, ("eigenvector", "column_means"))
    given = read_matrix(matrix)
    size = len(given)
    index = (
        RANDOM_INDEX[size - 1]
        if random_index is None
        else number("random_index", random_index, "positive")
    )
    fitted = _least_squares(given)
    ratios = fitted[:, None] / fitted
    full = np.where(np.isnan(given), ratios, given)
    if method == "eigenvector":
        # Dividing out the fitted ratios keeps the eigenvalues, and the digits of a tiny weight.
        values, vectors = np.linalg.eig(full / ratios)
        largest, weights = values.real.max(), fitted * np.abs(vectors[:, values.real.argmax()])
        weights /= weights.sum()
    else:
        weights = (full / full.sum(axis=0)).mean(axis=1)
        largest = full.sum(axis=0) @ weights
    excess = largest - size
    misfit = np.triu(np.nan_to_num(np.abs(np.log(given * weights / weights[:, None])))).round(9)
    row, column = divmod(int(misfit.argmax()), size)
    weights.flags.writeable = full.flags.writeable = False
    return PairwiseWeights(
        weights=weights,
        consistency_ratio=float(excess / (size - 1) / index)
        if size > 2 and excess > 1e-12
        else 0.0,
        worst_judgement=(row, column) if misfit.any() and size > 3 else None,
        matrix=full,
        method=method,
        random_index=float(index),
    )


def _least_squares(given: Array) -> Array:
    """Return the weights whose ratios are closest to the judgements, on a logarithmic scale."""
    judged = ~np.isnan(given)
    linked = np.linalg.matrix_power(judged, len(given))[0]
    if not linked.all():
        raise InputError(
            f"No chain of judgements links item 1 to item {linked.argmin() + 1}. Compare the two, "
            "or others that join them."
        )
    laplacian = np.diag(judged.sum(axis=1)) - judged
    weights: Array = np.exp(np.linalg.solve(laplacian + 1.0, np.nansum(np.log(given), axis=1)))
    return weights
