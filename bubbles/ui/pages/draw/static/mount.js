// Puts the editor on the page, and gives it each answer of the server.

export default async function ({ data, parentElement }) {
  await customElements.whenDefined("bubble-canvas");
  const Editor = await customElements.whenDefined("bubble-editor");
  const editor =
    parentElement.querySelector("bubble-editor") ?? parentElement.appendChild(new Editor());
  editor.receive(data);
}
