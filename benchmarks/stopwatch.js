// Times a click, from the event to the first frame that shows its effect.

(() => {
  const frame = () => new Promise(requestAnimationFrame);
  const PATIENCE = 120_000;

  /** What tells one state of a canvas, a map or a figure from the next. */
  function lookOf({ vertices, isSettled, textContent }) {
    if (!vertices) return isSettled ?? textContent;
    return [...vertices.values()].map((v) => v.label + v.style).join();
  }

  /** The looks of the page's pictures, or the text of a page that has none. */
  function shown() {
    const pictures = [...document.querySelectorAll("bubble-canvas, bubble-map, figure.drawn")];
    return pictures.length
      ? pictures.map(lookOf)
      : [document.querySelector(".stText")?.textContent];
  }

  const isBusy = () =>
    !document.querySelector('[data-test-script-state="notRunning"]') ||
    document.querySelector('[data-stale="true"], .rows[aria-busy="true"]');

  /** Milliseconds until a picture has changed, and until the server has answered as well. */
  window.timeClickTwice = async (selector) => {
    while (isBusy()) await frame();
    const [before, start] = [shown(), performance.now()];
    const until = async (isDone) => {
      do {
        if (performance.now() - start > PATIENCE) throw new Error(`No answer to ${selector}`);
        await frame();
      } while (!isDone());
      // The frame that shows the change is painted only after its callbacks, so wait for the next.
      await frame();
      return performance.now() - start;
    };
    let isChanged = false;
    const hasChanged = () => (isChanged ||= shown().some((now, place) => now !== before[place]));
    document.querySelector(selector).click();
    hasChanged(); // A map may be at rest again by the first frame.
    return Promise.all([until(hasChanged), until(() => hasChanged() && !isBusy())]);
  };

  window.timeClick = async (selector) => (await window.timeClickTwice(selector))[1];
})();
