// While a search runs, keep fetching the page again.
import { morph, parse } from "./morph.js";

const INTERVAL = 600;

async function refresh() {
  let live = true;
  try {
    const response = await fetch(location.href, { cache: "no-store" });
    if (response.ok) {
      const fresh = parse(await response.text()).querySelector("main");
      live = "live" in fresh.dataset;
      morph(document.querySelector("main"), fresh);
    }
  } catch {
    // The server is restarting, and will resume the search.
  }
  if (live) setTimeout(refresh, document.hidden ? 5 * INTERVAL : INTERVAL);
}

setTimeout(refresh, INTERVAL / 2);
