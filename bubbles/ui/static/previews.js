// Shows the pictures of a table's row as soon as it is clicked. previews.py sends them ahead.

/** A scene whose vertices and arcs are numbers in `items`, with those spelled out. */
function unpackScene({ vertices, arcs, ...rest }, items) {
  const itemOf = (number) => items[number];
  return { ...rest, vertices: vertices.map(itemOf), arcs: arcs.map(itemOf) };
}

export default function ({ data, parentElement }) {
  const { checksum, items, rows } = JSON.parse(data.json);
  const frame = parentElement.closest('[class*="st-key-framed-"]');
  frame.showPreviews = (click) => {
    // The table may have turned to other rows, whose previews have yet to arrive.
    if (click.checksum !== checksum) return;
    for (const [key, { scene, ...rest }] of Object.entries(rows[click.place] ?? {})) {
      const figure = document.querySelector(`.st-key-framed-${key} figure`);
      figure?.preview({ ...rest, scene: scene && unpackScene(scene, items) }, click.time);
    }
  };
  // Streamlit calls this when it removes the component. It may keep the frame for another table.
  return () => delete frame.showPreviews;
}
