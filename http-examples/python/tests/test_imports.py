import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import gridstate


def imported_by(source, modules):
    """The package's modules that a source imports, counting imports inside functions and those only for types."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = ".".join(filter(None, ["gridstate" if node.level else None, node.module]))
            names += [f"{origin}.{alias.name}" for alias in node.names]
    paths = [name.split(".") for name in names]
    return {path[1] if modules & set(path[1:2]) else "__init__" for path in paths if path[0] == "gridstate"}


def check_for_cycles(sources):
    TopologicalSorter({name: imported_by(source, set(sources)) for name, source in sources.items()}).prepare()


def test_the_modules_import_each_other_in_no_cycle():
    check_for_cycles({path.stem: path.read_text("utf-8") for path in Path(gridstate.__file__).parent.glob("*.py")})


@pytest.mark.parametrize(
    "source",
    [
        "if TYPE_CHECKING:\n    from ._a import A",
        "def late():\n    from . import _a",
        "from gridstate._a import A",
        "from . import A",
        "import gridstate",
    ],
)
def test_a_cycle_is_found_however_it_is_spelled(source):
    with pytest.raises(CycleError):
        check_for_cycles({"__init__": "from ._a import A", "_a": "from ._b import B", "_b": source})
