// The server makes all that depends on a form: its links, its figures and its mistakes. Each such part of a page has
// an id and `data-follows`, and is fetched anew when the form changes.
import { morph, parse } from "./morph.js";

const RETRIES = 3; // while the server is busy with this visitor's other requests
const LONGEST_WAIT = 5; // seconds

// The page that the server answers with, which must hold the element `id`. A redirect is followed, and gives null.
export async function fetchPage(address, id, options) {
  let response = await fetch(address, options);
  for (let tries = 0; response.status === 429 && tries < RETRIES; tries++) {
    const seconds = Number(response.headers.get("Retry-After")) || 1;
    if (seconds > LONGEST_WAIT) break;
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    response = await fetch(address, options);
  }
  if (response.redirected) {
    location.assign(response.url);
    return null;
  }
  const page = parse(await response.text());
  if (!page.getElementById(id)) throw new Error(page.querySelector(".lead, h1")?.textContent ?? response.statusText);
  return page;
}

export function morphFollowers(page) {
  for (const part of document.querySelectorAll("[data-follows]")) {
    const fresh = page.getElementById(part.id);
    if (fresh) morph(part, fresh);
  }
}

// While a form is busy, the links that follow it are those of its last state. So a click on one waits until the form
// calls the function that this returns.
export function holdLinks(form) {
  const name = (link) => link.firstChild?.textContent;
  let wanted = null;
  document.addEventListener("click", (event) => {
    const link = event.target.closest("[data-follows] a[href]");
    if (!link || !form.ariaBusy) return;
    event.preventDefault();
    wanted = { part: link.closest("[data-follows]").id, name: name(link) };
  });
  return () => {
    form.ariaBusy = null;
    const links = wanted ? document.querySelectorAll(`#${wanted.part} a[href]`) : [];
    [...links].find((link) => name(link) === wanted.name)?.click();
    wanted = null;
  };
}

// A function that asks, after a delay, for the page at `address()`. It gives up any request that is still under way.
export function follow(form, id, { show, fail }) {
  const release = holdLinks(form);
  let timer, pending;

  async function exchange(address, signal) {
    try {
      const page = await fetchPage(address(), id, { signal });
      if (page) show(page);
    } catch (error) {
      if (signal.aborted) return;
      fail(`The server did not accept this change: ${error.message}`);
    }
    release();
  }

  return (delay, address) => {
    clearTimeout(timer);
    pending?.abort();
    pending = new AbortController();
    form.ariaBusy = "true";
    timer = setTimeout(exchange, delay, address, pending.signal);
  };
}
