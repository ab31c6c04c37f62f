// The composer is one form. Here it is sent without leaving the page, and on every change.
import { fetchPage, holdLinks } from "./following.js";
import { morph } from "./morph.js";
import { load } from "./viewer.js";

const PAUSE = 150; // after a keystroke
const QUIET = ["title", "note"]; // fields that change nothing until a button is pressed
// A button that names a step or a flip by its place means nothing while another is changing the places.
const PLACED = /^(remove|move|one|open|page|flip) /, SHIFTING = /^(remove|move|flip|shuffle|undo|reset)/;
const form = document.querySelector("#composer");
const release = holdLinks(form);
let timer, edits = 0, shifting = 0, waiting = 0, queue = Promise.resolve(), dragged = null;

// One request at a time, so that each starts from what the last has made of the form.
function send(action = "") {
  if (shifting && PLACED.test(action)) return;
  clearTimeout(timer);
  timer = null;
  const shifts = Number(SHIFTING.test(action));
  shifting += shifts;
  waiting++;
  form.ariaBusy = "true";
  queue = queue.then(() => exchange(action)).then(() => {
    shifting -= shifts;
    waiting--;
    if (waiting || timer) form.ariaBusy = "true";
    else release();
  });
}

async function exchange(action) {
  const body = new URLSearchParams(new FormData(form)), sent = edits;
  body.set("do", action);
  try {
    const page = await fetchPage(form.getAttribute("action"), "composer", { method: "POST", body, headers: { "X-In-Place": "1" } });
    if (!page) return;
    // The answer would undo what has been typed since, so ask again.
    if (sent !== edits) return exchange(action);
    morph(form, page.getElementById("composer"));
    // Back undoes a button, and any change that has cost flips.
    const address = form.dataset.address && new URL(form.dataset.address, location).href;
    const undoable = action || body.get("flips") !== form.elements.flips.value;
    if (address && address !== location.href) history[undoable ? "pushState" : "replaceState"](null, "", address);
    load();
  } catch (error) {
    document.querySelector("#problem").textContent = `The server did not accept this change: ${error.message}`;
  }
}

addEventListener("popstate", () => location.reload());
// The second half of a double click would hit whichever step has moved under the pointer.
form.addEventListener("click", (event) => event.detail > 1 && /^remove/.test(event.target.value) && event.preventDefault());
form.addEventListener("submit", (event) => {
  event.preventDefault();
  send(event.submitter?.value);
});
form.addEventListener("input", ({ target }) => {
  edits++;
  if (QUIET.includes(target.name)) return;
  clearTimeout(timer);
  form.ariaBusy = "true";
  timer = setTimeout(send, target.type === "text" ? PAUSE : 0);
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.dataset.enter) return;
  event.preventDefault();
  send(event.target.dataset.enter);
});
form.addEventListener("flip", (event) => send(`flip ${event.detail}`));

const stepOf = (event) => event.target.closest?.("[data-step]")?.dataset.step;
form.addEventListener("dragstart", (event) => {
  dragged = stepOf(event) ?? null;
  event.dataTransfer.effectAllowed = "move";
});
form.addEventListener("dragover", (event) => dragged !== null && stepOf(event) && event.preventDefault());
form.addEventListener("drop", (event) => {
  if (dragged === null || !stepOf(event)) return;
  event.preventDefault();
  send(`move ${dragged} ${stepOf(event)}`);
});
form.addEventListener("dragend", () => (dragged = null));
