// The viewer's controls. They are a form, which without scripts asks the server for a picture instead.
import { FlatPatch, Hierarchy } from "./hierarchy.js";
import { Stage } from "./stage.js";

const root = document.querySelector("#viewer");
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
  const look = { colour: field("colour").value, arrows: field("arrows").checked, outlines: field("outlines").checked };
  const join = Boolean(tiling.scene.join && field("join").checked);
  stage.show(tiling, { ...look, join, flips: field("rearrange")?.checked });
  const settings = { level: tiling.level, prototile: tiling.start, colour: look.colour, size: field("size").value };
  for (const name of ["arrows", "outlines"]) settings[name] = look[name] ? "on" : "off";
  if (tiling.scene.join) settings.join = join ? field("join").value : "off";
  for (const link of document.querySelectorAll("a[data-most]")) aim(link, settings);
  const { level, prototile, colour } = settings, carried = { level, prototile, colour, join: settings.join ?? "off" };
  for (const link of document.querySelectorAll("a[data-purpose]")) link.href = amend(link.href, carried);
  return settings;
}

// A download follows the controls, and drops to the largest level that its format takes.
function aim(link, settings) {
  let level = new URL(link.href).searchParams.get("level");
  if (tiling instanceof Hierarchy) level = tiling.counts.findLastIndex((count) => count <= link.dataset.most);
  link.href = amend(link.href, { ...settings, level });
  link.querySelector("small").textContent = level < tiling.level ? ` level ${level}${tiling.scene.flipped ? ", without flips" : ""}` : "";
}

function amend(address, settings) {
  const url = new URL(address);
  for (const [name, value] of Object.entries(settings)) {
    if (value === "") url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  url.search = url.search.replace(/%(2C|3A|7E|2F)/g, decodeURIComponent);
  return url;
}

document.addEventListener("input", (event) => {
  if (!tiling || !event.target.id.startsWith("view-")) return;
  const settings = update();
  if ("shared" in root.dataset) history.replaceState(null, "", amend(location.href, settings));
});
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
