"""Rows as JSON and as CSV."""

import json
import math

from hfmodels.files import writing

ROWS = [{"a_bounds": (1.5, math.inf), "b": None}, {"a_bounds": None, "b": math.nan}]


def test_json_has_null_for_what_is_not_finite():
    assert json.loads(writing.to_json(ROWS, {"total": math.inf})) == {
        "format_version": 1,
        "rows": [{"a_bounds": [1.5, None], "b": None}, {"a_bounds": None, "b": None}],
        "summary": {"total": None},
    }


def test_a_pair_of_bounds_is_two_columns():
    assert writing.to_csv(ROWS) == "a_bounds_lower,a_bounds_upper,b\n1.5,inf,\n,,nan\n"
