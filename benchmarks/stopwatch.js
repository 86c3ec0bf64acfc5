// Times a click, from the event to the first frame that shows its effect.

(() => {
  const frame = () => new Promise(requestAnimationFrame);
  const PATIENCE = 120_000;

  /** The styles of every canvas and the view of every map, or the text of a page with neither. */
  function shown() {
    const pictures = [...document.querySelectorAll("bubble-canvas, bubble-map")];
    const looks = ({ vertices, view }) =>
      JSON.stringify(view ?? [...(vertices?.values() ?? [])].map((v) => v.label + v.style));
    return pictures.length ? pictures.map(looks) : [document.querySelector(".stText")?.textContent];
  }

  const isBusy = () =>
    !document.querySelector('[data-test-script-state="notRunning"]') ||
    document.querySelector('[data-stale="true"], .rows[aria-busy="true"]');

  /** Milliseconds until a picture has changed, and until the server has answered as well. */
  window.timeClickTwice = async (selector) => {
    while (isBusy()) await frame();
    const [before, start] = [shown(), performance.now()];
    const until = async (isDone) => {
      while (!isDone()) {
        if (performance.now() - start > PATIENCE) throw new Error(`No answer to ${selector}`);
        await frame();
      }
      await frame();
      return performance.now() - start;
    };
    const hasChanged = () => shown().some((now, place) => now !== before[place]);
    document.querySelector(selector).click();
    return Promise.all([until(hasChanged), until(() => hasChanged() && !isBusy())]);
  };

  window.timeClick = async (selector) => (await window.timeClickTwice(selector))[1];
})();
