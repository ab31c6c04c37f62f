// The Download panel. It is one form, which is sent on every change; the server draws the file that it describes.
import { FrameStage } from "./frame.js";
import { morph, parse } from "./morph.js";

const PAUSE = 350; // after a keystroke or a gesture
const OTHER = { edge: "tiles", tiles: "edge" }; // two ways to say how large the pieces are
const form = document.querySelector("#download"), fields = form.elements;
const part = (id, page = document) => page.getElementById(id);
let timer, pending = null, wanted = null;

const stage = new FrameStage(part("canvas"), part("shown"), (move, by) => {
  const { edge, unit } = stage.placed;
  fields.move.value = move.map((length) => `${Number(length.toFixed(2))} ${unit}`).join(", ");
  // A number of tiles would size them anew at each place.
  fields.edge.value = `${Number((edge * by).toPrecision(4))} ${unit}`;
  fields.tiles.value = "";
  part("stage").classList.add("moving");
  schedule(PAUSE);
});

// From now on, an answer that is under way is out of date.
function schedule(delay, button) {
  clearTimeout(timer);
  pending?.abort();
  form.ariaBusy = "true";
  const { signal } = (pending = new AbortController());
  timer = setTimeout(() => exchange(new URLSearchParams(new FormData(form, button)), signal), delay);
}

async function exchange(query, signal) {
  try {
    const response = await fetch(`?${query}`, { signal });
    const page = parse(await response.text());
    if (!part("download", page)) throw new Error(page.querySelector(".lead, h1")?.textContent ?? response.statusText);
    show(page);
  } catch (error) {
    if (signal.aborted) return;
    part("problem").textContent = `The server did not accept this change: ${error.message}`;
    part("files").replaceChildren();
    part("stage").classList.add("stale");
  }
  form.ariaBusy = pending = null;
  part(wanted)?.click();
  wanted = null;
}

// After a mistake the last picture stays, faded.
function show(page) {
  const stale = part("stage", page).classList.contains("stale");
  for (const id of ["purposes", "options", "outcome", ...(stale ? [] : ["shown"])]) morph(part(id), part(id, page));
  if (stale) part("stage").classList.replace("moving", "stale") || part("stage").classList.add("stale");
  else part("stage").className = part("stage", page).className;
  history.replaceState(null, "", part("download", page).dataset.address);
  if (!stale) place(page);
  offerScreen();
}

function place(page) {
  const [scene, frame] = ["scene", "place"].map((id) => JSON.parse(part(id, page).textContent));
  if (scene) stage.place(scene, frame);
}

function offerScreen() {
  const [width, height] = [screen.width, screen.height].map((length) => Math.round(length * devicePixelRatio));
  if (part("screen")) part("screen").value = `fill=${width} x ${height} px`;
}

form.addEventListener("input", ({ target }) => {
  if (target.name in OTHER) fields[OTHER[target.name]].value = "";
  if (target.name === "centre") fields.move.value = "";
  if (target.name === "palette") fields.colours.value = "";
  if (target.name || target.dataset.fills === "background" || target.dataset.fills === "line_colour") {
    if (target.dataset.fills) fields[target.dataset.fills].value = target.value;
    schedule(["text", "color", "number"].includes(target.type) ? PAUSE : 0);
  }
});
// A colour joins the list when its picker closes.
form.addEventListener("change", ({ target }) => {
  if (target.dataset.fills !== "colours") return;
  fields.colours.value = [fields.colours.value.trim(), target.value].filter(Boolean).join(", ");
  schedule(0);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  // Some browsers leave the focus in a text field, whose value the answer would then not replace.
  if (event.submitter?.name) event.submitter.focus();
  schedule(0, event.submitter);
});
form.addEventListener("click", (event) => {
  const { view } = event.target.dataset, link = event.target.closest("#files a");
  if (view) stage.zoomBy(view === "in" ? 1.25 : 0.8, 0, 0);
  // The link is of the picture before the last change, so wait for the new one.
  if (link && pending) {
    event.preventDefault();
    wanted = link.id;
  }
});
place(document);
offerScreen();
