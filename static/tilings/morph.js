// Bring part of the page up to date from a fresh copy. What has not changed stays, with its focus and its pictures.
import { Idiomorph } from "./vendor/idiomorph.js";

export function parse(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  // This parser makes elements of what is meant for browsers without scripts, and their pictures would be fetched.
  for (const each of page.querySelectorAll("noscript")) each.remove();
  return page;
}

export function morph(old, fresh) {
  Idiomorph.morph(old, fresh, {
    // What is being typed stays, also if the server would put a default in its place.
    ignoreActiveValue: document.activeElement?.matches("input[type=text], input[type=number], textarea"),
    callbacks: {
      beforeNodeMorphed: (node, copy) => !(node.id === copy.id && node.dataset?.keep !== undefined),
      beforeAttributeUpdated: (name, node) => !(name === "open" && node.localName === "details"),
    },
  });
}
