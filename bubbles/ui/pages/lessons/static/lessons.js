// Keeps a <bubble-course> in step with the Lessons page, and lets the reader open a lesson file.
// The browser's tab keeps that file, and sends it again after a reload.

import { button, html } from "../../../../teaching/player/static/dom.js";

const ELEMENTS = ["bubble-canvas", "bubble-player", "bubble-exercise", "bubble-course"];
const KEPT_FILE = "bubble-explorer.lesson";

function keptFile() {
  try {
    return JSON.parse(sessionStorage.getItem(KEPT_FILE));
  } catch {
    return null;
  }
}

function keepFile(file) {
  try {
    sessionStorage.setItem(KEPT_FILE, JSON.stringify(file));
  } catch {
    // Without storage the file still opens, and lasts until a reload.
  }
}

function base64Of(blob) {
  const reader = new FileReader();
  reader.readAsDataURL(blob);
  return new Promise(
    (resolve) => (reader.onload = () => resolve(reader.result.split(",")[1] ?? "")),
  );
}

function fileTools(course, mostBytes) {
  const input = html("input", { type: "file", hidden: true, "aria-label": "Lesson file" });
  input.addEventListener("change", async () => {
    const [file] = input.files;
    // One byte past the limit is enough for the server to say that the file is too large.
    const content = await base64Of(file.slice(0, mostBytes + 1));
    input.value = "";
    course.chosenFile = { name: file.name, content };
    course.send({ kind: "open", ...course.chosenFile });
  });
  const title = "Open a lesson file of your own";
  return [button("Open…", () => input.click(), { title, "aria-label": "Open a lesson" }), input];
}

function create(parentElement) {
  const course = parentElement.appendChild(document.createElement("bubble-course"));
  course.className = "card";
  // The element goes when the reader visits another page, but the body stays.
  course.addEventListener("stop", () => (document.body.dataset.lessonPlace = location.hash));
  for (const kind of ["try", "sheet", "notes"]) {
    course.addEventListener(kind, ({ detail }) => course.send({ kind, ...detail }));
  }
  return course;
}

export default async function ({ data, parentElement, setTriggerValue }) {
  await Promise.all(ELEMENTS.map((name) => customElements.whenDefined(name)));
  const present = parentElement.querySelector("bubble-course");
  const course = present ?? create(parentElement);
  course.send = (event) => setTriggerValue("event", event);
  course.style.height = data.height;
  if (!present && !data.own && keptFile()) course.send({ kind: "open", ...keptFile() });
  if (present && course.dataset.identity === data.identity) return;
  course.dataset.identity = data.identity;
  const start = data.wanted || document.body.dataset.lessonPlace || data.first;
  if (start && !location.hash) history.replaceState(history.state, "", start);
  const lessons = JSON.parse(data.lessons);
  const tools = fileTools(course, data.mostBytes);
  course.load(lessons, { heading: "Lessons", tools, triable: data.triable });
  if (data.own && course.chosenFile) {
    keepFile(course.chosenFile);
    course.chosenFile = null;
    course.goToLesson(lessons.at(-1));
  }
  // Whoever clicked their way here means the next key for the lesson.
  if (document.activeElement.matches(":is(a, button):not(:focus-visible)")) course.focus();
}
