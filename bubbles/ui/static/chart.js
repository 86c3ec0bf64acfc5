// Reports the clicks and zooms of the plotly figure beside it, as Streamlit cannot.

const watched = new WeakSet();

export default function ({ parentElement, setTriggerValue }) {
  const frame = parentElement.closest('[class*="st-key-charted-"]');
  frame.send = (event) => setTriggerValue("event", event);
  // Each change of the figure makes a new plot, so the pointer's arrival is the time to listen.
  frame.onpointerover = ({ target }) => {
    const plot = target.closest(".js-plotly-plot");
    if (!plot?.on || watched.has(plot)) return;
    watched.add(plot);
    plot.on("plotly_click", ({ points }) => frame.send({ point: points[0].customdata }));
    plot.on("plotly_relayout", (change) => {
      const range = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      if (range.every(Number.isFinite)) frame.send({ range });
    });
  };
}
