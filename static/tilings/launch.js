// The forms for a search and a sweep: show what they describe as it is typed, and let pictures edit the set.
// The text field holds the set. The server reads it, and draws the picker and the preview to match.
import { morph, parse } from "./morph.js";

const PAUSE = 200;
const form = document.querySelector("#launch-form");
const field = form.elements.tiles;
let timer, latest;
let known = {}; // a text of the field, and its triangles with one word for each
let edits = Promise.resolve();

const typed = () => `${form.elements.n.value}\n${field.value}`;
const shapeOf = (word) => word.split("@")[0];

async function preview() {
  clearTimeout(timer);
  const [body, text] = [(latest = new FormData(form)), typed()];
  const response = await fetch(form.dataset.preview, { method: "POST", body }).catch(() => null);
  const html = response?.ok && (await response.text().catch(() => null));
  if (!html || body !== latest || text !== typed()) return;
  const fresh = parse(html);
  const { listed, ...fromFile } = fresh.querySelector("#picker").dataset;
  if (fromFile.marking) {
    for (const [name, value] of Object.entries({ ...fromFile, file: "" })) form.elements[name].value = value;
    return preview();
  }
  known = { text, words: listed.split(" ").filter(Boolean) };
  for (const id of ["#picker", "#preview"]) morph(document.querySelector(id), fresh.querySelector(id));
}

function write(text) {
  field.value = text;
  form.elements.marking.value = ""; // It was a marking of other triangles.
  preview();
}

// Edits take turns, so that quick clicks all count.
function edit(change) {
  edits = edits.then(async () => {
    for (let tries = 0; known.text !== typed() && tries < 3; tries++) await preview();
    if (known.text !== typed()) return;
    const words = change(known.words);
    write(words.join(" "));
    known = { text: typed(), words };
  });
}

function replace(word, ...others) {
  edit((words) => (words.includes(word) ? words.toSpliced(words.lastIndexOf(word), 1, ...others) : words));
}

form.addEventListener("click", (event) => {
  const { named, shape, twice, remove } = event.target.closest("#picker button")?.dataset ?? {};
  if (named !== undefined) edits = edits.then(() => write(named));
  if (twice) replace(twice, twice, twice);
  if (remove) replace(remove);
  if (shape) {
    edit((words) => {
      const others = words.filter((word) => shapeOf(word) !== shape);
      return others.length < words.length ? others : [...words, shape];
    });
  }
});

form.addEventListener("input", ({ target }) => {
  clearTimeout(timer);
  if (target.dataset.scale) replace(target.dataset.scale, target.value);
  else timer = setTimeout(preview, PAUSE);
});

// There may be 300 pictures, so the arrow keys move among them.
form.addEventListener("keydown", (event) => {
  if (!event.target.dataset.shape) return;
  const shapes = [...event.target.parentNode.children];
  const row = shapes.filter((each) => each.offsetTop === shapes[0].offsetTop).length;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row }[event.key];
  if (!step) return;
  event.preventDefault();
  shapes[shapes.indexOf(event.target) + step]?.focus();
});

preview(); // The browser may have put back what was typed before.
