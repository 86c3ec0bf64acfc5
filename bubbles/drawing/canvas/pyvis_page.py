"""A scene as one interactive page, built with ``pyvis.Network``.

pyvis holds the nodes, edges and options, and writes them into the page. Its own template links
Bootstrap from the web, escapes no heading and may treat a title as HTML, so it gets ours. There
the canvas paints on vis-network as it does in the app, which keeps Graphviz's curves.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bubbles.drawing.canvas import FOLDER
from bubbles.drawing.html_pages import page_of_script
from bubbles.drawing.javascript import bundle
from bubbles.drawing.scene import Scene

if TYPE_CHECKING:
    from pyvis.network import Network

_SCRIPT = """{{ script }}.default({
  nodes: {{ nodes|tojson }},
  edges: {{ edges|tojson }},
  options: {{ options }},
  rest: {{ rest|tojson }},
});"""


def to_html(scene: Scene, title: str = "Bubble Explorer") -> str:
    """A page that pans, zooms and drags, and needs no network."""
    from pyvis.network import Network  # It loads IPython, which takes a while.

    network = Network("100vh", directed=True, heading=title, cdn_resources="in_line")
    network.toggle_physics(False)
    network.toggle_drag_nodes(True)
    rest = scene.to_json()
    _add_graph(network, rest.pop("vertices"), rest.pop("arcs"))
    template = page_of_script("{{ heading|e }}", _SCRIPT, "bubble-canvas { height: {{ height }} }")
    values = {"script": bundle(FOLDER / "pyvis_page.js"), "rest": rest}
    network.template = network.templateEnv.from_string(template, values)
    # Only for a notebook does pyvis use the template that it was given. Nothing else differs.
    return network.generate_html(notebook=True)


def _add_graph(network: Network, vertices: list[dict], arcs: list[dict]) -> None:
    for vertex in vertices:
        # pyvis would put the id in place of an empty label.
        label = vertex.pop("label", " ")
        network.add_node(vertex.pop("id"), label, title=vertex.pop("tooltip", ""), **vertex)
    for arc in arcs:
        tail, head = arc.pop("tail"), arc.pop("head")
        if tail in network.node_map and head in network.node_map:
            network.add_edge(tail, head, title=arc.pop("tooltip", ""), **arc)
