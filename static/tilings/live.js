// While a search runs, fetch the page again and patch in what has changed. Unchanged nodes stay, so that
// pictures do not flicker and a focused button keeps its focus.
const INTERVAL = 600;

function patch(old, fresh) {
  if (old.isEqualNode(fresh) || (old.id === fresh.id && old.dataset?.keep !== undefined)) return;
  if (old.nodeName !== fresh.nodeName || old.id !== fresh.id || !old.id || !old.querySelector("[id]")) {
    old.replaceWith(fresh);
    return;
  }
  const children = [...fresh.childNodes];
  children.forEach((child, i) => {
    const known = child.id && [...old.children].find((other) => other.id === child.id);
    const here = old.childNodes[i];
    if (known) {
      if (known !== here) old.insertBefore(known, here);
      patch(known, child);
    } else if (here && !here.id) patch(here, child);
    else old.insertBefore(child, here ?? null);
  });
  while (old.childNodes.length > children.length) old.lastChild.remove();
}

async function refresh() {
  let live = true;
  try {
    const response = await fetch(location.href, { cache: "no-store" });
    if (response.ok) {
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("main");
      live = "live" in fresh.dataset;
      patch(document.querySelector("main"), fresh);
    }
  } catch {
    // The server is restarting, and will resume the search.
  }
  if (live) setTimeout(refresh, document.hidden ? 5 * INTERVAL : INTERVAL);
}

setTimeout(refresh, INTERVAL / 2);
