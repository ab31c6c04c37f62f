// Halves joined into whole tiles, as searchcore/drawing/joined.py does it. The scene says which sides are left out.
const NEAR = [[0, 0], [1, 0], [0, 1], [1, 1]];
const COLUMNS = 2 ** 26;

// The joined tiles of some triangles of one size. Each triangle gets its `joined` tile, and in `beyond` for each side
// that is left out the triangle and the side that it lies against.
export function join(tiles, tiling) {
  for (const tile of tiles) Object.assign(tile, { beyond: [], joined: null });
  if (tiles.length) pair(tiles, tiling);
  const found = [];
  for (const first of tiles) {
    if (first.joined) continue;
    const joined = (first.joined = { members: [first] });
    for (const member of joined.members) {
      member.beyond.forEach(([other]) => {
        if (!other.joined) joined.members.push(Object.assign(other, { joined }));
      });
    }
    found.push(Object.assign(joined, lead(joined.members, tiling), { outline: outline(joined.members, tiling) }));
  }
  return found;
}

// Two sides lie against each other if their middles are in one place, up to rounding. So each looks in the four cells
// of a fine grid that are nearest to its middle.
function pair(tiles, { shapes, scene }) {
  const cell = tiles[0].size * scene.join.cell, waiting = new Map();
  for (const tile of tiles) {
    const [x1, y1, x2, y2] = shapes[tile.prototile][tile.orientation];
    for (const side of scene.join.sides[tile.prototile]) {
      const x = (tile.x + (tile.size * ((side === 1 ? 0 : x1) + (side === 2 ? 0 : x2))) / 2) / cell;
      const y = (tile.y + (tile.size * ((side === 1 ? 0 : y1) + (side === 2 ? 0 : y2))) / 2) / cell;
      let twin;
      for (const [i, j] of NEAR) twin ??= waiting.get((Math.floor(x) + i) * COLUMNS + Math.floor(y) + j);
      if (twin) [tile.beyond[side], twin[0].beyond[twin[1]]] = [twin, [tile, side]];
      else waiting.set(Math.round(x) * COLUMNS + Math.round(y), [tile, side]);
    }
  }
}

// The triangle that stands for a joined tile, and the orientation by which that tile is coloured.
function lead(members, { scene }) {
  const pose = (tile) => scene.join.poses[tile.prototile][tile.orientation];
  const order = (a, b) => a.prototile - b.prototile || pose(a) - pose(b) || a.orientation - b.orientation;
  const first = members.reduce((a, b) => (order(b, a) < 0 ? b : a));
  return { lead: first, prototile: first.prototile, orientation: pose(first) };
}

// The sides round a joined tile, anticlockwise, each as its triangle and its number.
function outline(members, { n }) {
  const next = ([tile, side]) => [tile, (side + (tile.orientation < 2 * n ? 1 : 2)) % 3];
  const outer = members.flatMap((tile) => [0, 1, 2].filter((side) => !tile.beyond[side]).map((side) => [tile, side]));
  for (let i = 1; i < outer.length; i++) {
    let at = next(outer[i - 1]);
    while (at[0].beyond[at[1]]) at = next(at[0].beyond[at[1]]);
    outer[i] = at;
  }
  return outer;
}
