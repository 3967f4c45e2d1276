"""Rules of the package's layout that import-linter cannot hold."""

import ast
from pathlib import Path

import hfmodels

OF_NAMED_TUPLES = {"_replace", "_make", "_fields", "_asdict"}


def private(name):
    return name.startswith("_") and not name.endswith("__")


def borrowed(source):
    """Return the private names that a module imports, or reads without defining them."""
    nodes = list(ast.walk(ast.parse(source)))
    own = {n.name for n in nodes if isinstance(n, ast.FunctionDef | ast.ClassDef)}
    own |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    attributes = [n for n in nodes if isinstance(n, ast.Attribute)]
    own |= {n.attr for n in attributes if isinstance(n.ctx, ast.Store)}
    read = {n.attr for n in attributes if getattr(n.value, "id", None) != "self"}
    imported = {a.name for n in nodes if isinstance(n, ast.ImportFrom) for a in n.names}
    return set(filter(private, imported | (read - own - OF_NAMED_TUPLES)))


def test_no_module_uses_anothers_private_members():
    assert borrowed("from a import _b\nplan._load(self._own)") == {"_b", "_load"}
    modules = Path(hfmodels.__file__).parent.rglob("*.py")
    found = {path.name: borrowed(path.read_text(encoding="utf-8")) for path in modules}
    assert {name: members for name, members in found.items() if members} == {}
