// The tiling round a frame. The frame stays in the middle, so to pan is to move it, and to zoom is to size the pieces.
import { FlatPatch, Hierarchy } from "./hierarchy.js";
import { Stage } from "./stage.js";

export class FrameStage extends Stage {
  // The element `room` shows the frame.
  constructor(canvas, room, onMove) {
    super(canvas, { onDraw: () => (canvas.dataset.drawn = Number(canvas.dataset.drawn ?? 0) + 1) });
    Object.assign(this, { room, onMove });
  }

  // Both come from tilings.compositions.previews.surroundings.
  place(scene, frame) {
    this.tiling = scene.tiles ? new FlatPatch(scene) : new Hierarchy(scene);
    Object.assign(this, { placed: frame, look: frame.look, by: 1, move: frame.move });
    this.room.style.setProperty("--ratio", frame.size[0] / frame.size[1]);
    this.canvas.style.rotate = `${-frame.turn}deg`;
    const [x, y] = frame.centre.map((length) => this.tiling.toFixed(length));
    this.camera = { x, y };
    this.resize();
  }

  // The pixels in a unit of the frame.
  get pixels() {
    return this.room.getBoundingClientRect().width / this.placed.size[0];
  }

  resize() {
    if (!this.tiling) return;
    this.camera = { ...this.camera, zoom: this.pixels * this.placed.zoom * this.by };
    this.draw();
  }

  zoomBy(factor, x, y) {
    if (!this.tiling) return;
    this.by *= factor;
    this.move = this.move.map((length) => length * factor);
    this.camera = { ...this.camera, zoom: this.camera.zoom * factor };
    this.pan(x - x * factor, y - y * factor);
  }

  // The hand moves along the frame, and the camera along the canvas, which is turned.
  pan(dx, dy) {
    if (!this.tiling) return;
    const angle = (this.placed.turn * Math.PI) / 180, cos = Math.cos(angle), sin = Math.sin(angle);
    super.pan(dx * cos - dy * sin, dx * sin + dy * cos);
    this.move = [this.move[0] - dx / this.pixels, this.move[1] + dy / this.pixels];
    this.onMove(this.move, this.by);
  }
}
