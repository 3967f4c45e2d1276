"""Writing a command's files: all of them or none, and never over a file of the user's."""

import json
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from hfmodels.errors import InputError
from hfmodels.files.writing import scratch_folder, write_file

_MANIFEST = ".hfmodels-files.json"


@contextmanager
def staged(output: Path, job: str, *, inputs: tuple[Path, ...] = ()) -> Iterator[Path]:
    """Yield a scratch folder, whose files move into `output` if the block ends well.

    A manifest in `output` lists what each job wrote. Only such files are ever replaced, and
    those that the job no longer writes are removed.
    """
    if output.exists() and not output.is_dir():
        raise InputError(f"{output} is a file. Give a folder for the output.")
    created = [folder for folder in (output, *output.parents) if not folder.exists()]
    output.mkdir(parents=True, exist_ok=True)
    try:
        with scratch_folder(output) as scratch:
            new = scratch / "new"
            new.mkdir()
            yield new
            _move_in(new, output, job, inputs)
    except BaseException:
        with suppress(OSError):
            for folder in created:
                folder.rmdir()
        raise


def copy_file(source: Path, target: Path) -> None:
    """Copy a file's contents, making the folders on the way."""
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def files_in(folder: Path) -> list[str]:
    """Return the relative paths of all files below a folder."""
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())


def refuse_to_replace(paths: list[Path]) -> None:
    """Stop if any of the user's files is in the way."""
    if paths:
        more = f" and {len(paths) - 1} more" if len(paths) > 1 else ""
        raise InputError(
            f"Nothing was written, as that would replace {paths[0]}{more}. Choose another folder, "
            "or move what is in the way."
        )


def _move_in(new: Path, output: Path, job: str, inputs: tuple[Path, ...]) -> None:
    manifest = _manifest(output)
    ours = {name for names in manifest.values() for name in names}
    fresh = files_in(new)
    kept = {path.resolve() for path in inputs}
    refuse_to_replace(
        [
            path
            for name in fresh
            if (path := output / name).exists()
            and (name not in ours or path.is_dir() or path.resolve() in kept)
        ]
    )
    stale = set(manifest.get(job, ())).intersection(files_in(output)).difference(fresh)
    stale = {name for name in stale if (output / name).resolve() not in kept}
    (new / _MANIFEST).write_text(json.dumps({**manifest, job: fresh}, indent=1), encoding="utf-8")
    with ExitStack() as undo:
        for number, name in enumerate([*stale, *fresh, _MANIFEST]):
            target, aside = output / name, new.parent / str(number)
            if target.is_symlink() and target.exists() and name not in stale:
                earlier = target.read_bytes()
                write_file(target, (new / name).read_bytes())
                undo.callback(write_file, target, earlier)
                continue
            if target.exists():
                if name not in stale:
                    shutil.copymode(target, new / name)
                target.replace(aside)
                undo.callback(aside.replace, target)
            if name not in stale:
                target.parent.mkdir(parents=True, exist_ok=True)
                (new / name).replace(target)
                undo.callback(target.unlink)
        undo.pop_all()


def _manifest(output: Path) -> dict[str, list[str]]:
    try:
        jobs = json.loads((output / _MANIFEST).read_text(encoding="utf-8"))
        return {job: [str(name) for name in names] for job, names in jobs.items()}
    except (FileNotFoundError, ValueError, TypeError, AttributeError):
        return {}
