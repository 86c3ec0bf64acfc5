// Times a click, from the event to the first frame after the server's answer shows.

(() => {
  const frame = () => new Promise(requestAnimationFrame);
  const PATIENCE = 120_000;

  /** The styles of every canvas, or the text of the page that has none. */
  function shown() {
    const canvases = [...document.querySelectorAll("bubble-canvas")];
    const styles = (canvas) => [...canvas.vertices.values()].map((v) => v.label + v.style);
    return canvases.length
      ? canvases.map((canvas) => styles(canvas).join())
      : [document.querySelector(".stText")?.textContent];
  }

  const isBusy = () =>
    !document.querySelector('[data-test-script-state="notRunning"]') ||
    document.querySelector('[data-stale="true"]');

  window.timeClick = async (selector) => {
    while (isBusy()) await frame();
    const [before, start] = [shown(), performance.now()];
    document.querySelector(selector).click();
    while (isBusy() || shown().every((now, place) => now === before[place])) {
      if (performance.now() - start > PATIENCE) throw new Error(`No answer to ${selector}`);
      await frame();
    }
    await frame();
    return performance.now() - start;
  };
})();
