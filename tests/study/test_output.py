from pathlib import Path

import pytest

from hfmodels import InputError
from hfmodels.study.output import staged


def write(output, **files):
    with staged(output, "job") as folder:
        for name, text in files.items():
            (folder / name).write_text(text)


def contents(output):
    return {p.name: p.read_text() for p in output.iterdir() if p.name != ".hfmodels-files.json"}


def test_replaces_its_own_files_and_keeps_the_users(tmp_path):
    write(tmp_path, a="1", stale="1")
    (tmp_path / "notes").write_text("mine")
    write(tmp_path, a="2")
    assert contents(tmp_path) == {"a": "2", "notes": "mine"}
    with pytest.raises(InputError, match="would replace"):
        write(tmp_path, a="3", notes="3")
    assert contents(tmp_path) == {"a": "2", "notes": "mine"}


def test_a_failure_halfway_through_the_move_is_undone(tmp_path, monkeypatch):
    write(tmp_path, a="1", b="1", stale="1")
    replace = Path.replace

    def locked(self, target):
        if self == tmp_path / "b":
            raise PermissionError("open in another program")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(PermissionError):
        write(tmp_path, a="2", b="2")
    assert contents(tmp_path) == {"a": "1", "b": "1", "stale": "1"}


def test_an_interrupt_leaves_nothing_behind(tmp_path):
    with pytest.raises(KeyboardInterrupt), staged(tmp_path / "new" / "deep", "job"):
        raise KeyboardInterrupt
    assert contents(tmp_path) == {}
