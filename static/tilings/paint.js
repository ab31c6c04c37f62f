// Tiles onto a canvas, in the colours of the downloads.
import { join } from "./joining.js";

const BATCH = 64; // A rasteriser is slow on one path of thousands of triangles, and on thousands of paths.
const LEGIBLE = 12; // the pixels that a short edge needs for its arrow

const COLOUR_INDEX = {
  prototile: (tile) => tile.prototile,
  rotation: (tile, n) => tile.orientation % (2 * n),
  reflection: (tile, n) => Number(tile.orientation >= 2 * n),
  supertile(tile, n) {
    const { parent } = tile.lead ?? tile, above = parent?.joined ?? parent ?? tile;
    return 3 * above.prototile + ((above.orientation % (2 * n)) % 3);
  },
};

// The colour of a triangle or of a joined tile. One that is made of several prototiles mixes their colours.
export function colourOf(tile, colouring, { palettes, joinedPalettes, n }) {
  const palette = (tile.members ? joinedPalettes : palettes)[colouring];
  if (colouring !== "prototile" || !tile.members?.some((each) => each.prototile !== tile.prototile)) {
    return palette[COLOUR_INDEX[colouring](tile, n)];
  }
  const sum = (at) => tile.members.reduce((total, each) => total + parseInt(palette[each.prototile].slice(at, at + 2), 16), 0);
  return `#${[1, 3, 5].map((at) => Math.round(sum(at) / tile.members.length).toString(16).padStart(2, "0")).join("")}`;
}

export class Painter {
  // The context has its origin in the middle of the view, and CSS pixels as its unit.
  constructor(context, tiling, zoom) {
    Object.assign(this, { context, tiling, zoom, scene: tiling.scene });
    context.lineJoin = "round";
  }

  // V0, V1 and V2 on the screen.
  corners(tile) {
    const [x1, y1, x2, y2] = this.tiling.shapes[tile.prototile][tile.orientation];
    const x = tile.x * this.zoom, y = -tile.y * this.zoom, size = tile.size * this.zoom;
    return [[x, y], [x + x1 * size, y - y1 * size], [x + x2 * size, y - y2 * size]];
  }

  polygon(points) {
    this.context.moveTo(...points[0]);
    for (let i = 1; i < points.length; i++) this.context.lineTo(points[i][0], points[i][1]);
    this.context.closePath();
  }

  each(things, trace, { fill, stroke, width, alpha = 1 }) {
    const { context } = this;
    Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width, globalAlpha: alpha });
    for (let start = 0; start < things.length; start += BATCH) {
      context.beginPath();
      for (let i = start; i < Math.min(start + BATCH, things.length); i++) trace(things[i]);
      if (fill) context.fill();
      if (stroke) context.stroke();
    }
  }

  // The corners of a triangle or of a joined tile.
  shape(tile) {
    const start = ([half, side]) => this.corners(half)[(side + (half.orientation < 2 * this.scene.n ? 1 : 2)) % 3];
    return tile.outline?.map(start) ?? this.corners(tile);
  }

  shapes(tiles, style) {
    this.each(tiles, (tile) => this.polygon(this.shape(tile)), style);
  }

  paint(depths, look) {
    const halves = depths.at(-1), { ink } = this.scene;
    if (!halves.length) return;
    this.unit = (look.join ? this.scene.join : this.scene).unit;
    this.whole = look.join ? (triangles) => join(triangles, this.tiling) : (triangles) => triangles;
    const edge = this.edge(halves), pen = Math.min(1.3, edge / 26), tiles = this.whole(halves), groups = new Map();
    if (look.colour === "supertile") this.whole(depths.at(-2) ?? []); // so that its halves have one colour
    for (const tile of tiles) {
      const fill = colourOf(tile, look.colour, this.scene);
      groups.get(fill)?.push(tile) ?? groups.set(fill, [tile]);
    }
    // A grey ground shows in the seams between tiles, which on either theme then look alike.
    this.shapes(depths.at(-2) ?? [], { fill: "#a5a59e" });
    groups.forEach((group, fill) => this.shapes(group, { fill }));
    // Lines under a pixel wide are drawn by a much quicker method, so finer ones are made fainter instead.
    const hair = 1 / devicePixelRatio;
    this.shapes(tiles, { stroke: ink, width: Math.max(pen, hair), alpha: Math.min(1, pen / hair) });
    this.outline(depths, look.outlines ?? 0, pen);
    if (look.arrows && edge >= LEGIBLE) this.each(halves, (tile) => this.arrows(tile, Math.min(7, edge / 6.5)), { fill: ink });
    const marked = tiles.filter((tile) => tile.members?.some((each) => each.marked) ?? tile.marked);
    this.each(marked, (tile) => this.dot(tile.members ?? [tile], Math.max(1.3, edge / 7)), { fill: this.scene.alarm });
    return edge >= LEGIBLE;
  }

  // The pixels in a short edge of these tiles.
  edge(tiles) {
    return tiles[0]?.size * this.unit * this.zoom;
  }

  // So many levels of supertiles, each with a wider line, as searchcore/drawing/figures.py draws them.
  outline(depths, levels, pen) {
    depths.slice(0, -1).reverse().slice(0, levels).forEach((tiles, above) => {
      const width = (1 + this.scene.heavier * above) * Math.max(2.3 * pen, Math.min(2, this.edge(tiles) / 24));
      this.shapes(this.whole(tiles), { stroke: this.scene.ink, width });
    });
  }

  arrows(tile, size) {
    const corners = this.corners(tile);
    this.scene.prototiles[tile.prototile].marks.forEach((marks, side) => {
      if (tile.beyond?.[side]) return;
      const [x0, y0] = corners[(side + 1) % 3], [x1, y1] = corners[(side + 2) % 3];
      const unit = size / Math.hypot(x1 - x0, y1 - y0), dx = (x1 - x0) * unit, dy = (y1 - y0) * unit;
      for (const mark of marks) this.polygon(mark.map(([a, b]) => [(x0 + x1) / 2 + a * dx - b * dy, (y0 + y1) / 2 + a * dy + b * dx]));
    });
  }

  // At the incentre, where it fits the thinnest tile. Halves share one.
  dot(halves, radius) {
    let x = 0, y = 0;
    for (const corners of halves.map((half) => this.corners(half))) {
      const sides = corners.map((_, i) => Math.hypot(...[0, 1].map((k) => corners[(i + 1) % 3][k] - corners[(i + 2) % 3][k])));
      const total = (sides[0] + sides[1] + sides[2]) * halves.length;
      sides.forEach((side, i) => ([x, y] = [x + (side * corners[i][0]) / total, y + (side * corners[i][1]) / total]));
    }
    this.context.moveTo(x + radius, y);
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  // The tiles that no flip can move fade.
  highlight(tiles, movable) {
    this.shapes(tiles.filter((tile) => !movable.has(tile.index)), { fill: "#fff", alpha: 0.68 });
  }

  point(tiles) {
    this.shapes(tiles, { stroke: this.scene.alarm, width: 2.5 });
  }
}
