"""Imports run one way, in both languages, and each subject keeps its private names to itself."""

import ast
import re
from graphlib import CycleError, TopologicalSorter

import pytest

from tools.common import ROOT

# Each uses only those before it.
PYTHON_ORDER = """_base _tabular _forecast _weather _density _drag _orbits _track _decay _correction _precession
    _printed public _cli"""
FORTRAN_ORDER = "base model weather kernel density published forecast drag decay precession"

SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_text("utf-8"))
    for path in (ROOT / "pyatmo").rglob("*.py")
}


def imports_of(tree):
    """Wherever they stand, so that lazy imports and those for typing count."""
    found = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "a relative import would escape this test"
            submodules = [f"{node.module}.{alias.name}" for alias in node.names]
            found |= {name if name in SOURCES else node.module for name in submodules}
        elif isinstance(node, ast.Call) and "import_module" in ast.unparse(node.func):
            found |= {argument.value for argument in node.args if isinstance(argument, ast.Constant)}
    return found & SOURCES.keys()


def subject_of(module):
    name = [*module.split("."), ""][1]
    return "_cli" if name == "__main__" else name if name.startswith("_") else "public"


def wrong_way(uses, order):
    return sorted((user, used) for user, used in uses if order.split().index(used) > order.split().index(user))


def test_python_modules_form_no_circle():
    graph = {module: imports_of(tree) for module, tree in SOURCES.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(SOURCES)


@pytest.mark.parametrize("code", ["def f():\n import pyatmo", "if TYPE_CHECKING:\n from pyatmo import density"])
def test_a_hidden_circle_is_found(code):
    graph = {module: imports_of(tree) for module, tree in (SOURCES | {"pyatmo._base.time": ast.parse(code)}).items()}
    with pytest.raises(CycleError):
        TopologicalSorter(graph).prepare()


def test_python_folders_use_only_earlier_ones():
    uses = {(subject_of(module), subject_of(used)) for module, tree in SOURCES.items() for used in imports_of(tree)}
    assert wrong_way(uses, PYTHON_ORDER) == []


def test_the_code_that_understands_a_table_does_not_grow():
    names = "vocabulary columns titles remarks prose resolver qualifiers time_columns"
    paths = [f"_tabular/{name}" for name in names.split()]
    paths += ["_track/columns", "_weather/files/own_columns", "_precession/headings"]
    assert sum((ROOT / f"pyatmo/{path}.py").read_text("utf-8").count("\n") for path in paths) <= 1600


def test_no_private_module_lies_loose():
    assert [path.name for path in (ROOT / "pyatmo").glob("_[a-z]*.py")] == []


def test_no_subject_uses_the_private_names_of_another():
    defined, used = set(), set()
    for module, tree in SOURCES.items():
        subject = subject_of(module)
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                defined.add((subject, node.name))
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                defined.add((subject, node.id))
            elif isinstance(node, ast.Attribute):
                is_own = isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self"
                (defined if is_own else used).add((subject, node.attr))
            elif isinstance(node, ast.ImportFrom):
                used |= {(subject, alias.name) for alias in node.names}
    private = {name for _, name in defined if re.match(r"_[A-Za-z]", name)} - {"_fields"}  # a named tuple's own
    assert sorted(use for use in used - defined if use[1] in private) == []


def test_fortran_folders_use_only_earlier_ones():
    texts = {path: path.read_text("utf-8") for path in (ROOT / "fortran/src").glob("*/*.f90")}
    folder_of = {
        name: path.parent.name for path, text in texts.items() for name in re.findall(r"(?m)^module (\w+)", text)
    }
    uses = {
        (path.parent.name, folder_of[name])
        for path, text in texts.items()
        for name in re.findall(r"(?m)^ *use (atmo\w*)", text)
    }
    assert wrong_way(uses, FORTRAN_ORDER) == []
