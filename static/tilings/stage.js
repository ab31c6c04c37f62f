// A canvas that shows a tiling through a camera.
import { listen } from "./gestures.js";
import { Painter } from "./paint.js";

const MOST_TILES = 30_000; // With more in view, their supertiles are drawn instead.
const WHOLE_TILES = 16_000; // A patch up to this size opens whole, and a larger one close up.
const MARKED_TILES = 1_200; // the same where single tiles are pointed out
const CLOSE_ZOOM = 20; // pixels in a short edge
const NARROW = 600; // pixels; a canvas up to this width opens whole only if a short edge then has PLAIN_ZOOM
const PLAIN_ZOOM = 12;
const MAX_ZOOM = 400;
const FRAME = 14; // milliseconds; a slower picture is only moved while the hand moves, and drawn when it rests
const REST = 90;

export class Stage {
  constructor(canvas, { onDraw, onFlip }) {
    Object.assign(this, { canvas, onDraw, cost: 0, pointed: null, picture: document.createElement("canvas") });
    listen(canvas, {
      pan: (dx, dy) => this.pan(dx, dy),
      zoom: (by, x, y) => this.zoomBy(by, x, y),
      tap: (x, y) => this.flipAt(x, y) !== null && onFlip(this.flipAt(x, y)),
      hover: (x, y) => this.point(this.flipAt(x, y)),
    });
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  // The camera stays where it is as long as the outline of the patch does.
  show(tiling, look) {
    const flips = look.flips && tiling.scene.flips;
    const marks = Boolean(flips || tiling.scene.steps?.some((step) => step.variants.some(([, , partial]) => partial)));
    const outline = [tiling.scene.starts[tiling.start].box, tiling.scale.toPrecision(9), marks].join();
    if (outline === this.outline) {
      const shift = tiling.bits - this.tiling.bits;
      this.camera = { ...this.camera, x: this.camera.x << shift, y: this.camera.y << shift };
    }
    Object.assign(this, { tiling, look, pointed: null, movable: flips && new Set(flips.flat()) });
    const few = tiling.counts.at(-1) <= (marks ? MARKED_TILES : WHOLE_TILES);
    if (outline !== this.outline) this.frame(few && (this.canvas.clientWidth > NARROW || this.wholeZoom * this.unit >= PLAIN_ZOOM));
    this.outline = outline;
    this.draw();
  }

  // Where the camera is, as JSON can hold it.
  get viewpoint() {
    const { outline, whole, camera: { x, y, zoom } } = this;
    return { outline, whole, bits: String(this.tiling.bits), x: String(x), y: String(y), zoom };
  }

  // A viewpoint of a patch with another outline is passed over.
  returnTo(viewpoint) {
    if (viewpoint?.outline !== this.outline) return;
    const shift = this.tiling.bits - BigInt(viewpoint.bits);
    this.camera = { x: BigInt(viewpoint.x) << shift, y: BigInt(viewpoint.y) << shift, zoom: viewpoint.zoom };
    this.whole = viewpoint.whole;
    if (this.whole) this.frame(true);
    this.draw();
  }

  get unit() {
    return this.tiling.scene.unit;
  }

  get wholeZoom() {
    const [left, bottom, right, top] = this.tiling.scene.starts[this.tiling.start].box;
    const fit = Math.min(this.canvas.clientWidth / (right - left), this.canvas.clientHeight / (top - bottom));
    return (0.94 * fit) / this.tiling.scale;
  }

  frame(whole) {
    const { tiling } = this, { box, middle } = tiling.scene.starts[tiling.start];
    const [x, y] = whole ? [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2] : middle;
    const zoom = whole ? this.wholeZoom : Math.max(CLOSE_ZOOM / this.unit, this.wholeZoom);
    this.camera = { x: tiling.toFixed(x * tiling.scale), y: tiling.toFixed(y * tiling.scale), zoom };
    this.whole = whole;
  }

  resize() {
    if (!this.tiling || this.size === `${this.canvas.clientWidth} ${this.canvas.clientHeight}`) return;
    if (this.whole) this.frame(true);
    this.draw();
  }

  pan(dx, dy) {
    const { x, y, zoom } = this.camera;
    this.camera = { x: x - this.tiling.toFixed(dx / zoom), y: y + this.tiling.toFixed(dy / zoom), zoom };
    this.whole = false;
    this.request();
  }

  zoomBy(factor, x, y) {
    const zoom = Math.max(this.wholeZoom / 2, Math.min(this.camera.zoom * factor, Math.max(MAX_ZOOM / this.unit, this.wholeZoom)));
    const by = zoom / this.camera.zoom;
    this.camera = { ...this.camera, zoom };
    this.pan(x - x * by, y - y * by);
  }

  flipAt(x, y) {
    if (!this.movable) return null;
    const [dx, dy] = this.drift();
    return this.tiling.flipAt(x / this.camera.zoom - dx, -y / this.camera.zoom - dy);
  }

  point(flip) {
    if (flip === this.pointed) return;
    this.pointed = flip;
    this.canvas.classList.toggle("pointing", flip !== null);
    this.present();
  }

  // Where the last picture's camera is, seen from the present one.
  drift() {
    return ["x", "y"].map((axis) => this.tiling.toFloat(this.drawn[axis] - this.camera[axis]));
  }

  request() {
    this.waiting ??= requestAnimationFrame(() => {
      this.waiting = null;
      if (this.cost < FRAME) return this.draw();
      this.present();
      clearTimeout(this.resting);
      this.resting = setTimeout(() => this.draw(), REST);
    });
  }

  draw() {
    clearTimeout(this.resting);
    const began = performance.now(), { x, y, zoom } = (this.drawn = this.camera);
    const { clientWidth: width, clientHeight: height } = this.canvas;
    this.size = `${width} ${height}`;
    const view = { x, y, width: width / zoom, height: height / zoom, margin: this.look.join ? this.tiling.scene.join.reach : null };
    const { depths, hidden } = this.tiling.visible(view, MOST_TILES);
    const painter = new Painter(this.clear(this.picture), this.tiling, zoom);
    const legible = painter.paint(depths, this.look);
    if (this.movable) painter.highlight(depths.at(-1), this.movable);
    this.present();
    this.cost = performance.now() - began;
    this.onDraw({ tiles: depths.at(-1).length, hidden, legible, milliseconds: this.cost });
  }

  // The last picture, moved to where the camera is now.
  present() {
    const context = this.clear(this.canvas), { zoom } = this.camera, by = zoom / this.drawn.zoom, [dx, dy] = this.drift();
    const width = this.picture.width / devicePixelRatio, height = this.picture.height / devicePixelRatio;
    context.transform(by, 0, 0, by, dx * zoom, -dy * zoom);
    context.drawImage(this.picture, -width / 2, -height / 2, width, height);
    if (this.pointed !== null) {
      const tiles = this.tiling.scene.flips[this.pointed].map((i) => this.tiling.tiles[i]);
      new Painter(context, this.tiling, this.drawn.zoom).point(tiles);
    }
  }

  clear(canvas) {
    canvas.width = Math.max(1, Math.round(this.canvas.clientWidth * devicePixelRatio));
    canvas.height = Math.max(1, Math.round(this.canvas.clientHeight * devicePixelRatio));
    const context = canvas.getContext("2d");
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, canvas.width / 2, canvas.height / 2);
    return context;
  }
}
