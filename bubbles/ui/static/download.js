// Saves a file that the server has just made, once.

import { saveFile } from "../../drawing/static/elements.js";

export default function ({ data, parentElement }) {
  if (parentElement.dataset.saved) return;
  parentElement.dataset.saved = true;
  const bytes = Uint8Array.from(atob(data.content), (letter) => letter.charCodeAt(0));
  saveFile(data.name, new Blob([bytes]));
}
