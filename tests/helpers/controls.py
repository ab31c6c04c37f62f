"""Using whatever controls a page has, and telling what it shows."""

import re

import numpy as np
import shapely
from playwright.sync_api import expect

from tests.helpers.drawings import outlines, paths

# What to type. A field that is not here gets the example in its placeholder, or else a mistake.
TYPED = {
    "ancestor": ["1"],
    "background": ["navy"],
    "count": ["7"],
    "edge": ["45 mm", "9 mm"],
    "fill": ["24 x 18 cm", "disc 20 cm"],
    "line": ["0.5 mm"],
    "line_colour": ["#802020"],
    "loose": ["3"],
    "seed": ["12"],
    "sheet": ["A4"],
    "size": ["20 cm", "wide", "4 m"],
    "sliver": ["2 mm"],
    "tiles": ["150"],
    "turn": ["20"],
}
# These say nothing of the view: a caption waits for Save, and a browser gives no full screen to a page that loads.
PASSED_OVER = "#title, #note, #save, [data-view=full]"

# Each control gets a name that outlasts a reload. Controls of one `kind` differ only in which of a list they choose.
_CONTROLS = r"""(passedOver) => [...document.querySelector("canvas").closest("form").elements]
  .filter((each) => !each.matches(`${passedOver}, fieldset, [type=hidden]`))
  .map((each) => {
    const { type, dataset } = each, ticks = type === "radio" || type === "checkbox";
    const value = (ticks || each.matches("button")) && each.value;
    const name = (dataset.control = [each.name, value, dataset.view, dataset.fills].filter(Boolean).join(" "));
    return {
      name,
      type,
      kind: type === "radio" ? each.name : name.replace(/^(do \w+|set \w+).*|^s\d+-\d+(-all|-| ).*/, "$1$2"),
      state: ticks ? each.checked : type === "color" ? "" : each.value,
      usable: each.checkVisibility({ visibilityProperty: true }) && !each.disabled,
    };
  })"""
# After a mistake the last picture stays, faded, and is no part of the view.
_SHOWN = r"""() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const picture = () => all("#shown")[0]?.innerHTML ?? all("canvas")[0].toDataURL();
  const words = (part) => part.innerText.replace(/\s+/g, " ");
  const stale = all(".stale").length > 0;
  return {
    words: all(`[data-follows]:not(#options), #problem${stale ? "" : ", #view-status"}`).map(words),
    links: all("[data-follows] a[href]:not(#reseed)").map((link) => link.href),
    picture: stale ? null : picture(),
  };
}"""
# Keeps what the viewer has last painted: each fill or stroke, with its colour and its polygons.
RECORDER = """for (const name of ["setTransform", "beginPath", "moveTo", "lineTo", "fill", "stroke"]) {
  const own = CanvasRenderingContext2D.prototype[name];
  CanvasRenderingContext2D.prototype[name] = function (...given) {
    if (this.canvas.isConnected) return own.apply(this, given);
    if (name === "setTransform") window.painted = [];
    else if (name === "beginPath") this.polygons = [];
    else if (name === "moveTo") this.polygons.push([given]);
    else if (name === "lineTo") this.polygons.at(-1).push(given);
    else painted.push([name, this[`${name}Style`], this.polygons]);
    return own.apply(this, given);
  };
}"""
_NOT_TILES = {"#a5a59e", "#ffffff"}  # the ground under the tiles, and the veil over those that cannot flip


def controls(page):
    page.evaluate("document.querySelectorAll('form details:not(.menu)').forEach((each) => (each.open = true))")
    return page.evaluate(_CONTROLS, PASSED_OVER)


def settle(page):
    expect(page.locator("form[aria-busy=true]")).to_have_count(0)
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done, 120)))")  # the viewer's rest


def use_each_kind(page, chance, but=()):
    """Use one control of every kind that the page has or comes to have, in a random order. Yields their names."""
    used = set(but)
    while fresh := [each for each in controls(page) if each["usable"] and each["kind"] not in used]:
        # Removing a step takes other controls away, so it comes last.
        control = chance.choice([each for each in fresh if each["kind"] != "do remove"] or fresh)
        used.add(control["kind"])
        _use(page.locator(f'[data-control="{control["name"]}"]').first, control, chance)
        settle(page)
        yield control["name"]


def _use(element, control, chance):
    if control["type"] == "select-one":
        values = element.locator("option").evaluate_all("options => options.map((option) => option.value)")
        element.select_option(chance.choice([value for value in values if value != control["state"]] or values))
    elif control["type"] == "number":
        element.fill(str(abs(int(control["state"]) - 1)))
    elif control["type"] == "color":
        element.fill(f"#{chance.randrange(2**24):06x}")
    elif control["type"] in ("text", "textarea"):
        example = re.sub(r"^e\.g\. ", "", element.get_attribute("placeholder") or "2")
        element.fill(chance.choice(TYPED.get(control["name"], [example])))
        element.page.evaluate("document.activeElement.blur()")  # With the focus, it would keep what was typed.
    else:
        element.click()


def view(page):
    """The state of the controls, the picture, and the words and links that follow them."""
    states = {each["name"]: each["state"] for each in controls(page) if each["usable"]}
    return {"controls": states, **page.evaluate(_SHOWN)}


def assert_painted(page, svg):
    """The viewer's canvas, with the whole patch in view, has the tiles, colours, lines and dots of an SVG file."""
    scene = page.evaluate("(({ ink, alarm }) => ({ ink, alarm }))(JSON.parse(scene.textContent))")
    ink, alarm = scene["ink"].lower(), scene["alarm"].lower()
    painted = [
        (how, colour, np.array(polygon) @ [1, 1j])
        for how, colour, polygons in page.evaluate("painted")
        for polygon in polygons
    ]
    written = [
        (path.get("fill").lower(), path.get("stroke"), np.array(polygon))
        for path in paths(svg)
        for polygon in outlines(path)
    ]
    tiles = [(fill, z) for how, fill, z in painted if how == "fill" and fill not in {ink, alarm, *_NOT_TILES}]
    file_tiles = [(fill, z) for fill, stroke, z in written if stroke and fill != "none"]
    place, file_place = _placing(tiles), _placing(file_tiles)

    partners = _pair(place(z for _, z in tiles), file_place(z for _, z in file_tiles))
    colours, file_colours = (
        np.array([list(bytes.fromhex(fill[1:])) for fill, _ in own]) for own in (tiles, file_tiles)
    )
    assert abs(colours - file_colours[partners]).max() <= 1
    _pair(place(z for how, _, z in painted if how == "stroke"), file_place(z for _, stroke, z in written if stroke))
    assert sum(fill == alarm for _, fill, _ in painted) == sum(fill == alarm for fill, _, _ in written)
    has_arrows = any(how == "fill" and fill == ink for how, fill, _ in painted)
    promised = "Zoom in to see the arrows" in page.locator("#view-status").inner_text()
    assert (has_arrows or promised) == any(fill == ink for fill, _, _ in written)


def _placing(tiles):
    """A function that gives the middles of some polygons, on the scale at which these tiles have the width 1."""
    corners = np.concatenate([z for _, z in tiles])
    origin = complex(corners.real.min(), corners.imag.min())
    return lambda polygons: (np.array([z.mean() for z in polygons]) - origin) / np.ptp(corners.real)


def _pair(points, others):
    """For each point the position of the other that lies at its place. They must be as many."""
    assert len(points) == len(others) > 0
    nearest = shapely.STRtree(shapely.points(others.real, others.imag)).nearest(
        shapely.points(points.real, points.imag)
    )
    assert abs(points - others[nearest]).max() < 2e-4
    return nearest
