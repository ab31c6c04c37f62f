// Show what the search form describes, as it is typed.
import { morph, parse } from "./morph.js";

const PAUSE = 200;
const form = document.querySelector("#search-form");
let timer, latest;

async function preview() {
  const query = (latest = new URLSearchParams(new FormData(form)));
  query.delete("csrfmiddlewaretoken");
  const response = await fetch(`${form.dataset.preview}?${query}`).catch(() => null);
  const html = response?.ok && (await response.text());
  if (html && query === latest) morph(document.querySelector("#preview"), parse(html).querySelector("#preview"));
}

form.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE);
});
preview(); // The browser may have put back what was typed before.
