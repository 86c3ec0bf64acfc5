// Tells the server where the map's view has come to rest, for links and workspaces.

export default function ({ parentElement, setTriggerValue }) {
  const box = parentElement.closest('[class*="st-key-framed-"]');
  if (!box) return;
  if (!box.keepView) box.addEventListener("view", ({ detail }) => box.keepView(detail));
  box.keepView = (view) => setTriggerValue("event", { view });
}
