// The editor's own words and elements. Nothing that a user wrote goes in here.

export const HINTS = {
  empty: "Click anywhere to add a vertex, or type arcs in the edge list.",
  idle: "Click empty space to add a vertex. Drag one to move it, or onto another to add an arc.",
  vertex: "Drag its arrow to add an arc. Double-click to rename it.",
  arc: "Reverse or delete this arc with the buttons above.",
  tail: "Click the vertex where the arc starts. Esc cancels.",
  head: "Click the vertex where the arc ends, or empty space for a new one. Esc cancels.",
  faulty: "The picture shows the edge list as it was before the error.",
  unsafe: "This browser will not keep the drawing past a reload. Save it as a workspace.",
};
const tool = (action, label, key) =>
  `<button data-action="${action}" title="${key}">${label}</button>`;
export const TEMPLATE = `
  <div class="card drawing">
    <div class="bar" role="toolbar" aria-label="Drawing tools">
      <div>${tool("addVertex", "Add vertex", "V")}${tool("addArc", "Add arc", "C")}</div>
      <div>
        ${tool("rename", "Rename", "F2")}${tool("reverse", "Reverse", "R")}
        ${tool("remove", "Delete", "Delete")}
      </div>
      <div>${tool("undo", "Undo", "Ctrl+Z")}${tool("redo", "Redo", "Ctrl+Y")}</div>
      <div>
        ${tool("tidy", "Tidy", "Lay the graph out from left to right")}
        ${tool("clear", "Clear", "Delete everything")}
      </div>
    </div>
    <p class="hint" aria-live="polite"></p>
    <div class="board" tabindex="-1">
      <bubble-canvas label="Drawing"></bubble-canvas>
      <div class="handle" title="Drag to add an arc" aria-hidden="true" hidden>
        <svg viewBox="0 0 20 20"><path d="M5 10h10M11 6l4 4-4 4"/></svg>
      </div>
      <input aria-label="Name of the vertex" maxlength="200" spellcheck="false" hidden>
    </div>
  </div>
  <div class="card text">
    <h4>Edge list <small>one arc a line: tail, then head</small></h4>
    <div class="lines">
      <pre class="gutter" aria-hidden="true"></pre>
      <textarea aria-label="Edge list" aria-describedby="editor-remark"
        wrap="off" spellcheck="false" autocapitalize="off"
        placeholder="s a&#10;s t&#10;a t&#10;# vertex: alone"></textarea>
    </div>
    <p class="remark" id="editor-remark" aria-live="polite"></p>
  </div>
  <div class="card order"><h4></h4><p></p><ol></ol></div>`;
