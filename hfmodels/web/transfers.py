"""Files on their way between the browser and a job."""

import base64
import re
from pathlib import Path
from typing import NamedTuple

_FOLDER = "uploads"
_LONGEST_NAME = 200


class Upload(NamedTuple):
    """A file as the browser sent it, for the form's field of this name."""

    field: str
    name: str
    content: bytes

    def save(self, home: Path) -> Path:
        """Write the file below a kernel's folder, and return its path from there.

        It is kept out of that folder itself, where Python would import a file called pandas.py.
        """
        plain = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", self.name).strip(". ") or "file"
        short = plain.encode(errors="replace")[-_LONGEST_NAME:].decode(errors="ignore")
        path = Path(_FOLDER, self.field, short)
        (home / path.parent).mkdir(parents=True)
        (home / path).write_bytes(self.content)
        return path


def without_folders(message: str) -> str:
    """Return a message that names each upload as its user knows it."""
    return re.sub(rf"\b{_FOLDER}[/\\]\w+[/\\]", "", message)


def download(name: str, content: bytes) -> dict[str, str]:
    """Return a file for the page to hold, since the server keeps nothing of a job."""
    return {"name": name, "base64": base64.b64encode(content).decode("ascii")}
