// The Download panel. It is one form, which is sent on every change; the server draws the file that it describes.
import { follow, morphFollowers } from "./following.js";
import { FrameStage } from "./frame.js";
import { morph } from "./morph.js";

const PAUSE = 350; // after a keystroke or a gesture
const OTHER = { edge: "tiles", tiles: "edge" }; // two ways to say how large the pieces are
const form = document.querySelector("#download"), fields = form.elements;
const part = (id, page = document) => page.getElementById(id);

const stage = new FrameStage(part("canvas"), part("shown"), (move, by) => {
  const { edge, unit } = stage.placed;
  fields.move.value = move.map((length) => `${Number(length.toFixed(2))} ${unit}`).join(", ");
  // A number of tiles would size them anew at each place.
  fields.edge.value = `${Number((edge * by).toPrecision(4))} ${unit}`;
  fields.tiles.value = "";
  part("stage").classList.add("moving");
  schedule(PAUSE);
});

const ask = follow(form, "download", {
  show,
  fail(message) {
    part("problem").textContent = message;
    part("files").replaceChildren();
    part("stage").classList.add("stale");
  },
});

function schedule(delay, button) {
  ask(delay, () => `?${new URLSearchParams(new FormData(form, button?.isConnected ? button : null))}`);
}

// After a mistake the last picture stays, faded.
function show(page) {
  const stale = part("stage", page).classList.contains("stale");
  morphFollowers(page);
  if (!stale) morph(part("shown"), part("shown", page));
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
  if (target.name === "outline_levels") part("field-outlines").checked = true;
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
  const { view } = event.target.dataset;
  if (view) stage.zoomBy(view === "in" ? 1.25 : 0.8, 0, 0);
});
history.replaceState(null, "", form.dataset.address);
place(document);
offerScreen();
