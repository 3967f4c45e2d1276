"""Reading the files that users bring, as they really save them."""

from hfmodels.files.tasks import Task, read_tasks

__all__ = ["Task", "read_tasks"]
