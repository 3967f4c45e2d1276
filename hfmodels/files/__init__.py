"""Reading the files that users bring, as they really save them."""

from hfmodels.files.records import Records, read_records
from hfmodels.files.tasks import Task, read_tasks

__all__ = ["Records", "Task", "read_records", "read_tasks"]
