// Tiles onto a canvas, in the colours of the downloads.
const BATCH = 64; // A rasteriser is slow on one path of thousands of triangles, and on thousands of paths.
const LEGIBLE = 12; // the pixels that an edge of length 1 needs for its arrow
const OUTLINED = 16; // and that of a supertile for its outline
const ARROWHEAD = [[1, 0], [-0.9, 0.6], [-0.45, 0], [-0.9, -0.6]];

const COLOUR_INDEX = {
  prototile: (tile) => tile.prototile,
  rotation: (tile, n) => tile.orientation % (2 * n),
  reflection: (tile, n) => Number(tile.orientation >= 2 * n),
  supertile: (tile, n) => 3 * (tile.parent ?? tile).prototile + (((tile.parent ?? tile).orientation % (2 * n)) % 3),
};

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

  triangles(tiles, style) {
    this.each(tiles, (tile) => this.polygon(this.corners(tile)), style);
  }

  paint(depths, { colour, arrows, outlines }) {
    const tiles = depths.at(-1), { ink, n } = this.scene;
    if (!tiles.length) return;
    const edge = tiles[0].size * this.zoom, pen = Math.min(1.3, edge / 26);
    const palette = this.scene.palettes[colour], groups = palette.map(() => []);
    for (const tile of tiles) groups[COLOUR_INDEX[colour](tile, n)].push(tile);
    // A grey ground shows in the seams between tiles, which on either theme then look alike.
    this.triangles(depths.at(-2) ?? [], { fill: "#a5a59e" });
    groups.forEach((group, i) => this.triangles(group, { fill: palette[i] }));
    // Lines under a pixel wide are drawn by a much quicker method, so finer ones are made fainter instead.
    const hair = 1 / devicePixelRatio;
    this.triangles(tiles, { stroke: ink, width: Math.max(pen, hair), alpha: Math.min(1, pen / hair) });
    if (outlines) this.outline(depths);
    if (arrows && edge >= LEGIBLE) this.each(tiles, (tile) => this.arrows(tile, Math.min(7, edge / 6.5)), { fill: ink });
    this.each(tiles.filter((tile) => tile.marked), (tile) => this.dot(tile, Math.max(1.3, edge / 7)), { fill: this.scene.alarm });
    return edge >= LEGIBLE;
  }

  // Two orders of supertiles, which must be large enough and far enough apart to leave the tiles in sight.
  outline(depths) {
    let least = OUTLINED, drawn = 0;
    for (const tiles of depths.slice(0, -1).reverse()) {
      const edge = tiles[0]?.size * this.zoom;
      if (!(edge >= least) || drawn === 2) continue;
      this.triangles(tiles, { stroke: this.scene.ink, width: Math.min(drawn ? 5 : 3, 0.55 * Math.log2(edge / 4) + drawn * 0.4) });
      [least, drawn] = [2.5 * edge, drawn + 1];
    }
  }

  arrows(tile, size) {
    const corners = this.corners(tile);
    [...this.scene.prototiles[tile.prototile].arrows].forEach((sign, side) => {
      const [x0, y0] = corners[(side + 1) % 3], [x1, y1] = corners[(side + 2) % 3];
      const unit = (sign === "+" ? size : -size) / Math.hypot(x1 - x0, y1 - y0), dx = (x1 - x0) * unit, dy = (y1 - y0) * unit;
      this.polygon(ARROWHEAD.map(([a, b]) => [(x0 + x1) / 2 + a * dx - b * dy, (y0 + y1) / 2 + a * dy + b * dx]));
    });
  }

  // At the incentre, where it fits the thinnest tile.
  dot(tile, radius) {
    const corners = this.corners(tile);
    const sides = corners.map((_, i) => Math.hypot(...[0, 1].map((k) => corners[(i + 1) % 3][k] - corners[(i + 2) % 3][k])));
    const [x, y] = [0, 1].map((k) => sides.reduce((sum, side, i) => sum + side * corners[i][k], 0) / (sides[0] + sides[1] + sides[2]));
    this.context.moveTo(x + radius, y);
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  // The tiles that no flip can move fade.
  highlight(tiles, movable) {
    this.triangles(tiles.filter((tile) => !movable.has(tile.index)), { fill: "#fff", alpha: 0.68 });
  }

  point(tiles) {
    this.triangles(tiles, { stroke: this.scene.alarm, width: 2.5 });
  }
}
