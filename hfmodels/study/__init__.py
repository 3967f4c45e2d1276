"""What a notebook calls to show its results, and to check them against a paper."""

from hfmodels.study.published import Paper, ReplicationError
from hfmodels.study.show import compare, figure, say, table

__all__ = ["Paper", "ReplicationError", "compare", "figure", "say", "table"]
