// The tiles in view. A scene is either a hierarchy, of which only the supertiles in view are expanded, or one patch.
// Places on deep levels outgrow floats, so the camera and the large supertiles are BigInts in fixed point, and all
// that is given out is relative to the camera. The draws are those of searchcore/compose/random_numbers.py.
const END = -1;
const FRACTION = 40; // the bits after the point that pass between floats and fixed point
const FLOAT_RANGE = 2 ** 20; // A supertile up to so many views wide is placed well enough by floats.

function mix(key, number) {
  let x = (key + Math.imul(number + 1, 0x9e3779b9)) | 0;
  x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

function turn(n, orientation, x, y) {
  const angle = (orientation * Math.PI) / n, up = orientation < 2 * n ? y : -y;
  return [x * Math.cos(angle) - up * Math.sin(angle), x * Math.sin(angle) + up * Math.cos(angle)];
}

class Tiling {
  constructor(scene) {
    this.scene = scene;
    this.n = scene.n;
    this.bits = BigInt(scene.bits ?? FRACTION);
    // By prototile and orientation: x1, y1, x2, y2 of V1 and V2, seen from V0.
    this.shapes = scene.prototiles.map(({ corners: [, v1, v2] }) =>
      Array.from({ length: 4 * scene.n }, (_, o) => [...turn(scene.n, o, ...v1), ...turn(scene.n, o, ...v2)]),
    );
    const areas = scene.prototiles.map(({ corners: [, v1, v2] }) => (v1[0] * v2[1]) / 2);
    this.meanArea = areas.reduce((a, b) => a + b) / areas.length;
  }

  toFloat(fixed) {
    return Number(fixed >> (this.bits - BigInt(FRACTION))) / 2 ** FRACTION;
  }

  toFixed(float) {
    return BigInt(Math.round(float * 2 ** FRACTION)) << (this.bits - BigInt(FRACTION));
  }

  // A view's `margin`, in lengths of the tiles' own scale, takes in the other halves of the tiles that it shows.
  meets(prototile, orientation, x, y, size, view) {
    const [x1, y1, x2, y2] = this.shapes[prototile][orientation];
    const margin = size * (view.margin ?? 1e-9), w = view.width / 2 + margin, h = view.height / 2 + margin;
    return (
      x + size * Math.min(0, x1, x2) < w && x + size * Math.max(0, x1, x2) > -w &&
      y + size * Math.min(0, y1, y2) < h && y + size * Math.max(0, y1, y2) > -h
    );
  }
}

export class Hierarchy extends Tiling {
  constructor(scene) {
    super(scene);
    this.roots = scene.roots.map((pair) => pair.map(BigInt));
    this.steps = scene.steps.map((step) => {
      const [factor] = this.point(step.factor, 0);
      return { ...step, factor, offsets: [] };
    });
    this.begin(scene.level, scene.start);
  }

  // An element of Z[ζ], moved by an orientation, in fixed point.
  point(coefficients, orientation) {
    const n2 = 2 * this.n, sense = orientation < n2 ? 1 : -1;
    let x = 0n, y = 0n;
    coefficients.forEach((c, power) => {
      const [cos, sin] = this.roots[(orientation + sense * power + n2) % n2];
      x += BigInt(c) * cos;
      y += BigInt(c) * sin;
    });
    return [x, y];
  }

  // `start` is the position of a prototile, or "star".
  begin(level, start) {
    this.level = level;
    this.start = start;
    this.exactSizes = [1n << this.bits]; // of the tiles at each depth
    for (let depth = level - 1; depth >= 0; depth--) {
      this.exactSizes.unshift((this.exactSizes[0] * this.stepAt(depth).factor) >> this.bits);
    }
    this.sizes = this.exactSizes.map((size) => this.toFloat(size));
    this.scale = this.sizes[0];
    const first = this.scene.starts[start].tiles;
    let tiles = this.scene.prototiles.map((_, j) => BigInt(first.filter(([prototile]) => prototile === j).length));
    this.counts = [BigInt(first.length)];
    for (let depth = 0; depth < level; depth++) {
      tiles = this.stepAt(depth).most.map((row) => row.reduce((sum, m, j) => sum + BigInt(m) * tiles[j], 0n));
      this.counts.push(tiles.reduce((a, b) => a + b));
    }
  }

  stepAt(depth) {
    return this.steps[this.scene.sequence[depth]];
  }

  // One list of tiles for each depth, down to the last of which about `most` fit the view.
  visible(view, most) {
    const fit = (depth) => (view.width * view.height) / this.meanArea / this.sizes[depth] ** 2;
    let last = this.level;
    while (last > 0 && Math.min(Number(this.counts[last]), fit(last)) > most) last--;
    const top = this.scene.starts[this.start].tiles.map(([prototile, orientation, origin, key]) => {
      const exact = this.point(origin, 0).map((own, i) => ((own * this.exactSizes[0]) >> this.bits) - [view.x, view.y][i]);
      const [x, y] = exact.map((fixed) => this.toFloat(fixed));
      return { variant: prototile, prototile, orientation, x, y, size: this.scale, key, exact };
    });
    const depths = [top];
    for (let depth = 0; depth < last; depth++) {
      const children = [];
      for (const tile of depths[depth]) this.expand(tile, depth, view, children);
      depths.push(children);
    }
    return { depths, hidden: this.level - last };
  }

  expand(parent, depth, view, children) {
    const step = this.stepAt(depth), size = this.sizes[depth + 1], n2 = 2 * this.n;
    const large = parent.size > FLOAT_RANGE * view.width, mirrored = parent.orientation >= n2;
    const [, root, marked] = step.variants[parent.variant];
    let position = 0;
    for (let node = root, fork = 0; node !== END; fork++) {
      const draw = mix(parent.key, 2 * fork + 1);
      const [, pieces, next] = step.nodes[node].find(([bound]) => draw < bound);
      for (const piece of pieces) {
        const [variant, own, origin] = step.pieces[piece], [prototile] = step.variants[variant];
        const key = mix(parent.key, 2 * position++);
        const rotation = (parent.orientation + (mirrored ? -own : own) + 2 * n2) % n2;
        const orientation = rotation + (mirrored !== own >= n2 ? n2 : 0);
        const offset = ((step.offsets[piece] ??= [])[parent.orientation] ??= this.offset(origin, parent.orientation));
        let x = parent.x + size * offset.x, y = parent.y + size * offset.y, exact;
        if (!this.meets(prototile, orientation, x, y, size, view)) continue;
        if (large) {
          exact = parent.exact.map((own, i) => own + ((this.exactSizes[depth + 1] * offset.exact[i]) >> this.bits));
          [x, y] = exact.map((fixed) => this.toFloat(fixed));
        }
        children.push({ variant, prototile, orientation, x, y, size, key, exact, parent, marked });
      }
      node = next;
    }
  }

  offset(origin, orientation) {
    const exact = this.point(origin, orientation);
    const [x, y] = exact.map((fixed) => Number(fixed >> (this.bits - 60n)) / 2 ** 60);
    return { x, y, exact };
  }
}

export class FlatPatch extends Tiling {
  constructor(scene) {
    super(scene);
    ({ level: this.level, start: this.start, scale: this.scale } = scene);
    this.counts = [BigInt(scene.tiles.x.length)];
  }

  visible(view) {
    const left = this.toFloat(view.x), bottom = this.toFloat(view.y);
    const read = (columns, size) =>
      columns.x.map((x, index) => {
        const prototile = columns.prototile[index], orientation = columns.orientation[index];
        return { index, prototile, orientation, x: x - left, y: columns.y[index] - bottom, size };
      });
    const { tiles: columns } = this.scene;
    const ancestors = this.scene.ancestors.map((above) => read(above, above.scale)); // from the supertiles up
    this.tiles = read(columns, 1);
    for (const tile of this.tiles) {
      tile.parent = ancestors[0]?.[columns.parent[tile.index]];
      tile.marked = columns.marked[tile.index];
    }
    const inView = (t) => this.meets(t.prototile, t.orientation, t.x, t.y, t.size, view);
    return { depths: [this.tiles, ...ancestors].reverse().map((tiles) => tiles.filter(inView)), hidden: 0 };
  }

  // The number of the flip under a point that is given relative to the camera: the nearest, if there are several.
  flipAt(x, y) {
    const holds = (tile) => {
      const [x1, y1, x2, y2] = this.shapes[tile.prototile][tile.orientation], dx = x - tile.x, dy = y - tile.y;
      const s = (dx * y2 - dy * x2) / (x1 * y2 - y1 * x2), t = (x1 * dy - y1 * dx) / (x1 * y2 - y1 * x2);
      return s >= 0 && t >= 0 && s + t <= 1;
    };
    const index = this.tiles.findIndex(holds);
    let best = null, least = Infinity;
    this.scene.flips.forEach((members, number) => {
      if (!members.includes(index)) return;
      let dx = 0, dy = 0;
      for (const tile of members.map((i) => this.tiles[i])) {
        const [x1, y1, x2, y2] = this.shapes[tile.prototile][tile.orientation];
        dx += (tile.x + (x1 + x2) / 3 - x) / members.length;
        dy += (tile.y + (y1 + y2) / 3 - y) / members.length;
      }
      if (Math.hypot(dx, dy) < least) [best, least] = [number, Math.hypot(dx, dy)];
    });
    return best;
  }
}
