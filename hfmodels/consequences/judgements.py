"""Experts' pairwise judgements: asking for them, reading them, and pooling them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import Array, InputError, instance, numbers, one_of

MAX_ITEMS = 15
_MORE = {"slightly": 3.0, "": 5.0, "much": 7.0, "very much": 9.0}  # Appendix A
_MORE |= {"moderately": 3.0, "strongly": 5.0, "very strongly": 7.0, "extremely": 9.0}  # Table I
ANSWERS = {
    **{f"{word} more".strip(): value for word, value in reversed(_MORE.items())},
    "equal": 1.0,
    **{f"{word} less".strip(): 1 / value for word, value in _MORE.items()},
}


def questionnaire(headings: Sequence[str]) -> list[tuple[str, str]]:
    """Return the pairs that an expert must compare (Ahmadi 2007, Paper III, Appendix A).

    Returns
    -------
    list of tuple
        Each pair of items once.

    References
    ----------
    Ahmadi (2007). *An Assessment of Operational Consequences of Failures to Support Aircraft
    Scheduled Maintenance Program Development.* Thesis, Luleå University of Technology. Paper III,
    Appendix A.

    Examples
    --------
    >>> import hfmodels as hf
    >>> hf.questionnaire(["crew", "ramp", "passengers"])
    [('crew', 'ramp'), ('crew', 'passengers'), ('ramp', 'passengers')]
    """
    if isinstance(headings, str) or not isinstance(headings, Iterable):
        raise InputError(f"headings must be a list of names, not {headings!r}.")
    names = list(headings)
    _check_size(len(names))
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"headings has {twice[0]!r} twice. Give each once.")
    return list(combinations(names, 2))


def judgement_matrix(headings: Sequence[str], answers: Sequence[str | float | None]) -> Array:
    """Return the matrix of one expert's answers to the :func:`questionnaire`, in its order.

    An answer says how the first of a pair compares with the second: ``"equal"`` (1), ``"slightly
    more"`` (3), ``"more"`` (5), ``"much more"`` (7), ``"very much more"`` (9), the same with
    ``"less"`` for their reciprocals, a number, or None for no answer. The words of the paper's
    Table I serve too, as in ``"strongly more"`` (5).

    Returns
    -------
    ndarray
        A square reciprocal matrix, with NaN where there is no answer.

    References
    ----------
    Ahmadi (2007). *An Assessment of Operational Consequences of Failures to Support Aircraft
    Scheduled Maintenance Program Development.* Thesis, Luleå University of Technology. Paper III,
    Appendix A and Table I.
    """
    pairs = questionnaire(headings)
    if not isinstance(answers, np.ndarray) or answers.ndim != 1:
        instance("answers", answers, Sequence)
    if len(answers) != len(pairs):
        raise InputError(
            f"There are {len(pairs)} questions but {len(answers)} answers. Give None for a gap."
        )
    matrix = np.where(np.eye(len(headings)), 1.0, np.nan)
    for (i, j), answer in zip(combinations(range(len(headings)), 2), answers, strict=True):
        place = f"The answer for {headings[i]} against {headings[j]}"
        if isinstance(answer, str) and answer.strip()[:1].isalpha():
            one_of(place, word := " ".join(answer.lower().split()), ANSWERS)
            matrix[i, j] = ANSWERS[word]
        else:
            matrix[i, j] = _value(answer, place)
        matrix[j, i] = 1 / matrix[i, j]
    return matrix


def aggregate_judgements(matrices: Iterable[Any], *, weights: ArrayLike | None = None) -> Array:
    r"""Return a group's matrix: the weighted geometric mean of its experts' judgements.

    .. math:: a_{ij} = \left( \prod_k a_{ij,k}^{\,w_k} \right)^{1 / \sum_k w_k}

    This is Eq. 2 of Ahmadi (2007), Paper III, with the weights in the exponent, where they keep
    the matrix reciprocal. Each matrix is read as in :func:`pairwise_weights`, and all must list
    the items in one order. A pair is averaged over the experts who judged it, and is NaN if none
    did.

    Returns
    -------
    ndarray
        A square reciprocal matrix, ready for :func:`pairwise_weights`.

    References
    ----------
    Ahmadi (2007). *An Assessment of Operational Consequences of Failures to Support Aircraft
    Scheduled Maintenance Program Development.* Thesis, Luleå University of Technology. Paper III,
    Eq. 2.
    """
    instance("matrices", matrices, Iterable)
    given, read = list(matrices), []
    for expert, matrix in enumerate(given, 1):
        try:
            read.append(np.log(read_matrix(matrix)))
        except InputError as error:
            raise InputError(f"Matrix {expert}: {error}") from None
    if len({len(each) for each in read}) != 1:
        raise InputError(
            f"Give one or more matrices of one size, not sizes {[len(m) for m in read]}."
        )
    if len({tuple(matrix.columns) for matrix in given if hasattr(matrix, "columns")}) > 1:
        raise InputError("The matrices have different columns. List the items in one order.")
    votes = np.ones(len(read)) if weights is None else numbers("weights", weights, "non-negative")
    if votes.shape != (len(read),) or not votes.any():
        raise InputError(f"weights needs a number for each of the {len(read)} matrices, not all 0.")
    judged = np.tensordot(votes, ~np.isnan(read), 1)
    group: Array = np.exp(
        np.tensordot(votes, np.nan_to_num(read), 1) / np.where(judged, judged, np.nan)
    )
    return group


def read_matrix(matrix: Any) -> Array:
    """Return an exactly reciprocal matrix, with NaN for each pair that was not judged."""
    if hasattr(matrix, "columns"):
        same_labels = set(matrix.index) == set(matrix.columns)
        matrix = (matrix.loc[list(matrix.columns)] if same_labels else matrix).to_numpy()
    try:
        rows = [list(row) for row in matrix]
    except TypeError:
        raise InputError(f"matrix must be a list of rows, not {matrix!r}.") from None
    size = len(rows)
    _check_size(size)
    if [len(row) for row in rows] == list(range(size, 0, -1)):
        rows = [[None] * i + row for i, row in enumerate(rows)]
    if any(len(row) != size for row in rows):
        raise InputError(
            f"matrix must be square, but its {size} rows have lengths {[len(r) for r in rows]}."
        )
    below = [(i, j) for j, i in combinations(range(size), 2)]
    if all(rows[i][j] == 0 for i, j in below):  # as numpy.triu leaves it
        for i, j in below:
            rows[i][j] = None
    cells = np.array(
        [[_value(cell, _place(i, j)) for j, cell in enumerate(row)] for i, row in enumerate(rows)]
    )
    for i in range(size):
        if abs(cells[i, i] - 1) > 1e-9:
            raise InputError(
                f"{_place(i, i)} compares an item with itself, so it must be 1, not "
                f"{cells[i, i]:g}."
            )
        cells[i, i] = 1
    for i, j in combinations(range(size), 2):
        small, large = np.sort([cells[i, j], cells[j, i]])
        if abs(small - 1 / large) > min(0.0101, 0.15 / large):
            raise InputError(
                f"{_place(j, i)} is {cells[j, i]:g}, but must be the reciprocal of the "
                f"{cells[i, j]:g} in "
                f"{_place(i, j).lower()}. Mend one, or leave one blank."
            )
        # The larger cell has lost less to rounding.
        upper_rules = np.isnan(cells[j, i]) or cells[i, j] >= cells[j, i]
        cells[i, j] = cells[i, j] if upper_rules else 1 / cells[j, i]
        cells[j, i] = 1 / cells[i, j]
    return cells


def _place(row: int, column: int) -> str:
    return f"Row {row + 1}, column {column + 1}"


def _value(cell: Any, place: str) -> float:
    if cell is None or (isinstance(cell, str) and not cell.strip()) or str(cell) in ("nan", "<NA>"):
        return np.nan
    try:
        value = float(Fraction(cell.replace(" ", "")) if isinstance(cell, str) else cell)
    except (ValueError, TypeError, ZeroDivisionError, OverflowError):
        value = np.nan
    if not 1e-9 <= value <= 1e9:
        raise InputError(
            f"{place} must be a ratio from 1e-9 to 1e9, such as 3, 0.33 or '1/3', or blank, not "
            f"{cell!r}."
        )
    return value


def _check_size(size: int) -> None:
    if not 1 <= size <= MAX_ITEMS:
        raise InputError(
            f"A comparison takes 1 to {MAX_ITEMS} items, not {size}. Group a longer list."
        )
