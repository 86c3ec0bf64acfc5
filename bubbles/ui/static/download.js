// Saves a file that the server has just made, once.

export default function ({ data, parentElement }) {
  if (parentElement.dataset.saved) return;
  parentElement.dataset.saved = true;
  const bytes = Uint8Array.from(atob(data.content), (letter) => letter.charCodeAt(0));
  const link = document.createElement("a");
  Object.assign(link, { download: data.name, href: URL.createObjectURL(new Blob([bytes])) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
