// Shows the nodes and edges of a pyvis network on the canvas. pyvis_page.py writes them.

import "./canvas.js";

const vertexOf = ({ title, ...node }) => ({ ...node, tooltip: title });
const arcOf = ({ from, to, title, ...edge }) => ({ ...edge, tail: from, head: to, tooltip: title });

export default function ({ nodes, edges, options, rest }) {
  const canvas = document.body.appendChild(document.createElement("bubble-canvas"));
  canvas.movable = options.interaction.dragNodes;
  canvas.show({ ...rest, vertices: nodes.map(vertexOf), arcs: edges.map(arcOf) });
}
