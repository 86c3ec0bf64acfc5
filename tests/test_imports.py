"""No module imports itself through others, not even inside a function or only for its types."""

import grimp
import networkx as nx


def test_there_is_no_import_circle():
    found = grimp.build_graph("bubbles", cache_dir=None)
    imports = nx.DiGraph(
        {name: found.find_modules_directly_imported_by(name) for name in found.modules}
    )
    assert imports.number_of_edges() > 1000
    circles = [sorted(part) for part in nx.strongly_connected_components(imports) if len(part) > 1]
    assert circles == []
