"""Rules of the layout that ``lint-imports`` cannot state."""

import pkgutil
from pathlib import Path

import grimp
import networkx as nx

import bubbles

PACKAGE = Path(bubbles.__file__).parent


def test_there_is_no_import_circle():
    """Not even inside a function, or only for types."""
    found = grimp.build_graph("bubbles", cache_dir=None)
    imports = nx.DiGraph(
        {name: found.find_modules_directly_imported_by(name) for name in found.modules}
    )
    assert imports.number_of_edges() > 1000
    circles = [sorted(part) for part in nx.strongly_connected_components(imports) if len(part) > 1]
    assert circles == []


def test_only_one_module_touches_streamlits_state():
    files = [*PACKAGE.rglob("*.py"), *(PACKAGE.parent / "pages").glob("*.py")]
    touching = {file for file in files if "st.session_state" in file.read_text("utf-8")}
    assert touching == {PACKAGE / "ui" / "state.py"}


def test_no_module_hides_a_public_name():
    """Importing ``bubbles.sites``, were it a package, would replace the function of that name."""
    modules = {module.name for module in pkgutil.iter_modules([str(PACKAGE)])}
    assert "variant_sites" in modules
    assert modules.isdisjoint(bubbles.__all__)
