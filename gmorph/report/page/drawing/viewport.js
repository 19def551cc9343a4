// Pan and zoom, the same in every view: drag or scroll to move, Ctrl+scroll or pinch to zoom.

import { html, svg } from "dom.js";

const { d3 } = globalThis;

export const MARGIN = 12;
const LARGEST_FIT = 1.35;

export class Viewport {
  /** `onMove` gets the d3 transform from the picture's coordinates to the surface's. */
  constructor(surface, onMove, largestScale = 4) {
    this.surface = d3.select(surface);
    this.largestScale = largestScale;
    this.zoom = d3
      .zoom()
      .filter(
        (event) => !event.button && (event.type !== "wheel" || event.ctrlKey || event.metaKey),
      )
      .wheelDelta((event) => -Math.max(-40, Math.min(40, event.deltaY)) / 100)
      .extent(() => [[0, 0], this.size])
      .clickDistance(4)
      .on("zoom", (event) => onMove(event.transform));
    this.surface.call(this.zoom).on("wheel.pan", (event) => this.scroll(event), { passive: false });
    const button = (text, title, click) => html("button", { title, click }, text);
    this.element = html(
      "div",
      { class: "viewport" },
      surface,
      html(
        "div",
        { class: "zoom" },
        button("+", "Zoom in (Ctrl+scroll)", () => this.zoom.scaleBy(this.surface, 1.5)),
        button("−", "Zoom out (Ctrl+scroll)", () => this.zoom.scaleBy(this.surface, 1 / 1.5)),
        button("Fit", "Show everything", () => this.frame(this.bounds)),
      ),
    );
  }

  /** A viewport on an SVG group, which is its `content`. */
  static onSvg(label) {
    const content = svg("g");
    const surface = svg("svg", { class: "surface", "aria-label": label }, content);
    const viewport = new Viewport(surface, (moved) => content.setAttribute("transform", moved));
    return Object.assign(viewport, { content });
  }

  get size() {
    return [this.element.clientWidth, this.element.clientHeight];
  }

  get transform() {
    return d3.zoomTransform(this.surface.node());
  }

  scroll(event) {
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) return;
    const step = -(event.deltaMode ? 30 : 1) / this.transform.k;
    this.zoom.translateBy(this.surface, event.deltaX * step, event.deltaY * step);
  }

  /** Set the picture's extent, some of which then always stays in sight. */
  hold(bounds) {
    this.bounds = bounds;
    const { x, y, width, height } = bounds;
    this.zoom.scaleExtent([Math.min(this.scaleToFit(bounds) / 2, 0.2), this.largestScale]);
    this.zoom.constrain((moved) => {
      const inSight = (shift, low, length, side) =>
        Math.min(Math.max(shift, 80 - (low + length) * moved.k), side - 80 - low * moved.k);
      const [across, down] = this.size;
      return d3.zoomIdentity
        .translate(inSight(moved.x, x, width, across), inSight(moved.y, y, height, down))
        .scale(moved.k);
    });
  }

  scaleToFit({ width, height }) {
    const [across, down] = this.size.map((side) => Math.max(side - 2 * MARGIN, 1));
    return Math.min(across / width, down / height, LARGEST_FIT);
  }

  /** Centre a region. If it does not fit at `leastScale`, start from its top left. */
  frame(region, leastScale = 0) {
    const scale = Math.max(this.scaleToFit(region), leastScale);
    const shift = (side, low, length) =>
      Math.max((side - length * scale) / 2, MARGIN) - low * scale;
    const [across, down] = this.size;
    const x = shift(across, region.x, region.width);
    const y = shift(down, region.y, region.height);
    this.zoom.transform(this.surface, d3.zoomIdentity.translate(x, y).scale(scale));
  }

  /** The picture's middle and scale, as text that holds at any size of window. */
  get place() {
    const middle = this.transform.invert(this.size.map((side) => side / 2));
    return [...middle.map(Math.round), this.transform.k.toPrecision(4)].join("_");
  }

  /** Anything but an earlier `place` is ignored. */
  set place(text) {
    const [x, y, scale] = `${text}`.split("_").map(Number);
    if (Number.isFinite(x + y + scale) && scale > 0) this.centre(x, y, scale);
  }

  centre(x, y, scale) {
    this.zoom.scaleTo(this.surface, scale);
    this.zoom.translateTo(this.surface, x, y);
  }

  /** Tell `listener` of each new place, except while `arrange` runs. */
  watch(listener) {
    this.zoom.on("zoom.watch", () => this.isArranging || listener(this.place));
  }

  arrange(work) {
    this.isArranging = true;
    work();
    this.isArranging = false;
  }

  /** Bring an element of the picture to the middle, if it is out of sight. */
  reveal(element) {
    const [inner, outer] = [element, this.element].map((each) => each.getBoundingClientRect());
    const dx = outer.x + outer.width / 2 - inner.x - inner.width / 2;
    const dy = outer.y + outer.height / 2 - inner.y - inner.height / 2;
    const shift = (by, slack) => (Math.abs(by) > slack / 2 ? by / this.transform.k : 0);
    const [across, down] = [outer.width - inner.width, outer.height - inner.height];
    this.zoom.translateBy(this.surface, shift(dx, across), shift(dy, down));
  }
}
