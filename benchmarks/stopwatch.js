// Times a click, from the event to the first frame that shows its effect.

(() => {
  const frame = () => new Promise(requestAnimationFrame);
  const PATIENCE = 120_000;
  const SCRIPT_STATE = "data-test-script-state";

  /** The styles of every canvas and the view of every map, or the text of a page with neither. */
  function shown() {
    const pictures = [...document.querySelectorAll("bubble-canvas, bubble-map")];
    const looks = ({ vertices, view }) =>
      JSON.stringify(view ?? [...(vertices?.values() ?? [])].map((v) => v.label + v.style));
    return pictures.length ? pictures.map(looks) : [document.querySelector(".stText")?.textContent];
  }

  const isBusy = () =>
    !document.querySelector(`[${SCRIPT_STATE}="notRunning"]`) ||
    document.querySelector('[data-stale="true"]');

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
    const started = new Promise((resolve) => {
      const observer = new MutationObserver(() => resolve(observer.disconnect()));
      observer.observe(document.body, { subtree: true, attributeFilter: [SCRIPT_STATE] });
    });
    document.querySelector(selector).click();
    const answered = started.then(() => until(() => hasChanged() && !isBusy()));
    return Promise.all([until(hasChanged), answered]);
  };

  window.timeClick = async (selector) => (await window.timeClickTwice(selector))[1];
})();
