// A scene on the canvas, under an optional heading.

export default async function ({ data, parentElement, setTriggerValue }) {
  const BubbleCanvas = await customElements.whenDefined("bubble-canvas");
  let figure = parentElement.querySelector("figure");
  if (!figure) {
    figure = parentElement.appendChild(document.createElement("figure"));
    figure.className = "card picture";
    const caption = figure.appendChild(document.createElement("figcaption"));
    caption.append(document.createElement("strong"), document.createElement("span"));
    figure.appendChild(new BubbleCanvas()).addEventListener("pick", ({ detail }) => {
      if (detail.vertex !== null || detail.arc) figure.send?.(detail);
    });
  }
  const [caption, canvas] = figure.children;
  figure.send = data.listens ? (detail) => setTriggerValue("event", detail) : null;
  figure.style.height = data.height;
  caption.hidden = !data.title && !data.hint;
  caption.firstChild.textContent = data.title;
  caption.lastChild.textContent = data.hint;
  canvas.setAttribute("label", data.title || "Graph");
  canvas.show(data.scene);
}
