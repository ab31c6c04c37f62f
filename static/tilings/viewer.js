// The viewer's controls. They are a form, which without scripts asks the server for a picture instead.
import { follow, morphFollowers } from "./following.js";
import { FlatPatch, Hierarchy } from "./hierarchy.js";
import { Stage } from "./stage.js";

const CLICKING = 120, TYPING = 400; // milliseconds after which the server is asked, if no other change has come
const root = document.querySelector("#viewer"), form = root.closest("form");
const canvas = root.querySelector("canvas");
const field = (name) => document.getElementById(`view-${name}`);
let tiling;

const stage = new Stage(canvas, {
  onFlip: (number) => root.dispatchEvent(new CustomEvent("flip", { detail: number, bubbles: true })),
  onDraw({ tiles, hidden, legible, milliseconds }) {
    Object.assign(canvas.dataset, { tiles, hidden, milliseconds, drawn: Number(canvas.dataset.drawn ?? 0) + 1 });
    const count = tiling.counts.at(-1), digits = String(count);
    const size = digits.length > 15 ? `about ${digits[0]}.${digits[1]} × 10^${digits.length - 1}` : count.toLocaleString("en");
    let note = `${"bound" in root.dataset ? "At most " : ""}${size} ${stage.look.join ? "triangle" : "tile"}${count > 1 ? "s" : ""}${stage.look.join ? ", joined into larger tiles" : ""}.`;
    if (!field("level").validity.valid) note += ` The level goes from 0 to ${field("level").max}.`;
    if (hidden) note += ` The tiles are too small to draw, so you see the supertiles ${hidden} level${hidden > 1 ? "s" : ""} up.`;
    else if (!tiles) note += " No tile is in view.";
    else if (stage.look.arrows && !legible) note += " Zoom in to see the arrows.";
    field("status").textContent = note[0].toUpperCase() + note.slice(1);
  },
});

// Take the scene that the page holds now.
export function load() {
  const scene = JSON.parse(document.querySelector("#scene").textContent);
  if (!scene) return;
  tiling = scene.tiles ? new FlatPatch(scene) : new Hierarchy(scene);
  update();
}

function update() {
  if (tiling instanceof Hierarchy && field("level").value && field("level").validity.valid) {
    tiling.begin(field("level").valueAsNumber, field("prototile").value in tiling.scene.starts ? field("prototile").value : tiling.start);
  }
  stage.show(tiling, {
    colour: field("colour").value,
    arrows: field("arrows").checked,
    outlines: field("outlines").checked ? Number(field("outline_levels").value) : 0,
    join: Boolean(tiling.scene.join && field("join").checked),
    flips: field("rearrange")?.checked,
  });
}

// The page's address with the form's fields, just as the form would send them without scripts.
function address() {
  const url = new URL(location.href);
  for (const [name, value] of new FormData(form)) {
    if (value || url.searchParams.has(name) || field(name)?.defaultValue) url.searchParams.set(name, value);
  }
  if (url.searchParams.has("level")) url.searchParams.set("level", tiling.level); // The field may hold a mistake.
  url.search = url.search.replace(/%(2C|3A|7E|2F)/g, decodeURIComponent);
  return url;
}

// The composer sends its form itself. On any other page, the viewer does.
const ask = "shared" in root.dataset && follow(form, "viewer", {
  show: morphFollowers,
  fail(message) {
    // These links are those of the view before.
    for (const link of document.querySelectorAll("#view-downloads a")) link.removeAttribute("href");
    field("problem").textContent = message;
  },
});

// A reload, or the Back button, returns to the same place in the tiling.
const CAMERA = `camera ${location.pathname}`;
function withStorage(use) {
  try {
    use(sessionStorage);
  } catch {
    // The browser allows no storage.
  }
}
addEventListener("pagehide", () => tiling && withStorage((storage) => storage.setItem(CAMERA, JSON.stringify(stage.viewpoint))));

document.addEventListener("input", ({ target }) => {
  if (!tiling || !target.id.startsWith("view-")) return;
  if (target !== field("size")) update();
  if (!ask) return;
  history.replaceState(null, "", address());
  ask(target === field("size") ? TYPING : CLICKING, () => location.href);
});
// Before any other listener reads the form.
document.addEventListener("input", ({ target }) => target === field("outline_levels") && (field("outlines").checked = true), true);
root.addEventListener("click", (event) => {
  const action = event.target.closest("[data-view]")?.dataset.view;
  if (!tiling || !action) return;
  if (action === "in" || action === "out") stage.zoomBy(action === "in" ? 1.6 : 1 / 1.6, 0, 0);
  else if (action === "full") {
    // An iPhone has no full screen for elements, so the stage fills the window in any case.
    const full = canvas.parentElement.classList.toggle("full");
    event.target.closest("button").ariaPressed = String(full);
    (full ? canvas.parentElement.requestFullscreen?.() : document.fullscreenElement && document.exitFullscreen())?.catch(() => {});
  } else if (action === "whole" || action === "close") {
    stage.frame(action === "whole");
    stage.draw();
  } else {
    field("level")[action === "deeper" ? "stepUp" : "stepDown"]();
    field("level").dispatchEvent(new Event("input", { bubbles: true }));
  }
});
document.addEventListener("fullscreenchange", () => document.fullscreenElement ?? root.querySelector('.full [data-view="full"]')?.click());
load();
if (tiling && performance.getEntriesByType("navigation")[0]?.type !== "navigate") {
  withStorage((storage) => stage.returnTo(JSON.parse(storage.getItem(CAMERA))));
}
