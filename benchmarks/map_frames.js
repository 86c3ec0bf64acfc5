// Zooms in and part of the way out again, or pans in a circle, with one event at every frame.
// Gives the milliseconds between frames, and those that the map's own code took in each.
async (move) => {
  const stage = document.querySelector("bubble-map").shadowRoot.querySelector(".stage");
  const request = window.requestAnimationFrame.bind(window);
  const [times, work] = [[], []];
  window.requestAnimationFrame = (callback) =>
    request(() => {
      const started = performance.now();
      callback();
      work.push(performance.now() - started);
    });
  const send = (type, more) => {
    const Kind = type === "wheel" ? WheelEvent : PointerEvent;
    stage.dispatchEvent(new Kind(type, { clientX: 683, clientY: 330, pointerId: 1, ...more }));
  };
  if (move === "pan") send("pointerdown");
  let last = await new Promise(request);
  for (let frame = 0; frame < 240; frame++) {
    const [clientX, clientY] = [683 + 400 * Math.sin(frame / 20), 530 - 200 * Math.cos(frame / 20)];
    if (move === "pan") send("pointermove", { clientX, clientY });
    else send("wheel", { deltaY: frame < 130 ? -18 : 18 });
    const now = await new Promise(request);
    times.push(now - last);
    last = now;
  }
  send("pointerup");
  window.requestAnimationFrame = request;
  return [times, work];
};
