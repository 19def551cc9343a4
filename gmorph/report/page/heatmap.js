// The distance view: the matrix in the order of its clustering, with bounded cells hatched.

import { jsonBlock } from "blocks.js";
import { heatmapModels, models, modelsByName } from "data.js";
import { inWords, loadMatrix, normalised as asShare } from "distances.js";
import { byId, counted, html, number, replace } from "dom.js";
import { downhill, load } from "links.js";
import { go, remember, toPair } from "route.js";
import { font, shortened } from "text.js";
import { Viewport } from "viewport.js";

const { d3, OffscreenCanvas, ResizeObserver } = globalThis;

const CELL = 24;
const TREE = 90;
const MARGINS = { named: { right: 250, bottom: 130 }, bare: { right: 10, bottom: 28 } };
const NAMED_FROM_SCALE = 10 / CELL;
const INFINITE = d3.rgb("#b9b2a8");
const ramp = d3.interpolateRgbBasis(["#0b2a55", "#1d5fa0", "#4f9bcb", "#a9d2e3", "#f3f0d2"]);

const side = heatmapModels.length * CELL;
const canvas = html("canvas", { class: "surface", "aria-label": "Distance heatmap" });
const viewport = new Viewport(canvas, paint, 2.5);
const [normalised, hatched, tip] = ["normalised", "hatched", "tip"].map(byId);
let tree, rows, matrix, cells, bounded, selected;

const isBounded = (a, b) => matrix.lower(a, b) < matrix.upper(a, b);

byId("distance-picture").append(viewport.element);
normalised.addEventListener("change", recolour);
hatched.addEventListener("change", paint);
byId("distances").addEventListener("change", () => {
  const off = [normalised, hatched].filter(({ checked }) => !checked).map(({ id }) => id);
  remember({ off: off.join("_") || undefined });
});
viewport.watch((at) => remember({ at }));
new ResizeObserver(paint).observe(viewport.element);
canvas.addEventListener("mouseleave", () => (tip.hidden = true));
canvas.addEventListener("mousemove", showTip);
canvas.addEventListener("click", async (event) => {
  const [a, b] = modelsAt(event);
  // A block that cannot be had is reported by the view that is then asked for.
  if (a) await load([a]).catch(() => go({ model: a.name }));
  if (!a?.links) return;
  if (b && a !== b) go(toPair(...downhill(a, b)));
  else go({ model: a.name });
});

export async function prepareDistances(state) {
  [tree, matrix] = await Promise.all([jsonBlock("tree"), loadMatrix()]);
  rows = tree.leaves.map((at) => heatmapModels[at]);
  return () => viewport.arrange(() => showDistances(state));
}

function countPairs(test) {
  let count = 0;
  for (const a of rows) for (const b of rows) count += a.cell < b.cell && test(a, b);
  return count;
}

function describe() {
  const pairs = counted(
    countPairs(() => true),
    "pair",
  );
  replace(byId("bounded-count"), `${number(countPairs(isBounded))} of ${pairs}`);
  byId("infinite").hidden = !countPairs((a, b) => matrix.upper(a, b) === Infinity);
  const sample = `: a sample of ${number(rows.length)} of ${counted(models.length, "model")}`;
  replace(byId("sample"), rows.length < models.length && sample);
}

function showDistances(state) {
  selected = modelsByName.get(state.model);
  const wasNormalised = normalised.checked;
  for (const option of [normalised, hatched]) option.checked = !state.off?.includes(option.id);
  if (!cells) {
    describe();
    const black = d3.rgb(0, 0, 0);
    bounded = bitmap((a, b) => isBounded(a, b) && black);
  }
  const { right, bottom } = marginsAt(fittingScale(MARGINS.bare));
  // The margins keep their size on screen, so their size in the picture depends on the scale.
  const k = fittingScale({ right, bottom });
  viewport.hold({
    x: -TREE / k,
    y: 0,
    width: side + (TREE + right) / k,
    height: side + bottom / k,
  });
  viewport.frame(viewport.bounds);
  viewport.place = state.at;
  if (!cells || normalised.checked !== wasNormalised) recolour();
}

const isNamed = (scale) => scale >= NAMED_FROM_SCALE;
const marginsAt = (scale) => (isNamed(scale) ? MARGINS.named : MARGINS.bare);

function fittingScale({ right, bottom }) {
  const [across, down] = viewport.size;
  const room = Math.max(Math.min(across - TREE - right, down - bottom) - 40, 100);
  return Math.min(room / side, 1.2);
}

function bitmap(colourOf) {
  const image = new ImageData(rows.length, rows.length);
  let at = 0;
  for (const a of rows) {
    for (const b of rows) {
      const colour = colourOf(a, b);
      if (colour) {
        image.data[at] = colour.r;
        image.data[at + 1] = colour.g;
        image.data[at + 2] = colour.b;
        image.data[at + 3] = 255;
      }
      at += 4;
    }
  }
  const drawn = new OffscreenCanvas(rows.length, rows.length);
  drawn.getContext("2d").putImageData(image, 0, 0);
  return drawn;
}

function recolour() {
  // Absolute distances span orders of magnitude, so their scale is logarithmic.
  const farthest = rows.reduce(
    (most, a) =>
      rows.reduce(
        (m, b) => (matrix.upper(a, b) < Infinity ? Math.max(m, matrix.upper(a, b)) : m),
        most,
      ),
    1,
  );
  const share = normalised.checked
    ? (a, b) => asShare(matrix.upper(a, b), a, b)
    : (a, b) => Math.log1p(matrix.upper(a, b)) / Math.log1p(farthest);
  const colours = d3.quantize(ramp, 101).map((colour) => d3.rgb(colour));
  cells = bitmap((a, b) => colours[Math.round(100 * share(a, b))] ?? INFINITE);
  byId("ramp").style.background = `linear-gradient(to right, ${d3.quantize(ramp, 9)})`;
  replace(byId("farthest"), normalised.checked ? "1" : `${number(farthest)} (log scale)`);
  paint();
}

/** The part of the surface that the matrix takes. */
function visibleFrame() {
  const { x, y, k } = viewport.transform;
  const [across, down] = viewport.size;
  const [left, top] = [Math.max(x, TREE), Math.max(y, 0)];
  const right = Math.min(x + side * k, across - marginsAt(k).right);
  const bottom = Math.min(y + side * k, down - marginsAt(k).bottom);
  return { left, top, right, bottom };
}

function paint() {
  const [across, down] = viewport.size;
  if (!cells || !across || !down) return;
  const { devicePixelRatio } = globalThis;
  [canvas.width, canvas.height] = [across * devicePixelRatio, down * devicePixelRatio];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const frame = visibleFrame();
  const clipped = (left, right, draw) => {
    pen.save();
    pen.beginPath();
    pen.rect(left, frame.top, right - left, frame.bottom - frame.top);
    pen.clip();
    draw(pen, frame, viewport.transform);
    pen.restore();
  };
  clipped(frame.left, frame.right, paintCells);
  clipped(0, frame.left, paintTree);
  paintLabels(pen, frame, viewport.transform);
}

function paintCells(pen, _frame, { x, y, k }) {
  const place = [x, y, side * k, side * k];
  pen.imageSmoothingEnabled = CELL * k < 1;
  if (hatched.checked) {
    // Stripes are kept only where a cell is bounded, and the colours go in behind them.
    pen.drawImage(bounded, ...place);
    pen.globalCompositeOperation = "source-in";
    pen.fillStyle = pen.createPattern(stripes(), "repeat");
    pen.fillRect(...place);
    pen.globalCompositeOperation = "destination-over";
  }
  pen.drawImage(cells, ...place);
  pen.globalCompositeOperation = "source-over";
  if (selected?.cell >= 0) {
    pen.strokeStyle = "#c25400";
    pen.strokeRect(x, y + rows.indexOf(selected) * CELL * k, side * k, CELL * k);
  }
}

function stripes() {
  const tile = new OffscreenCanvas(5, 5);
  const pen = tile.getContext("2d");
  for (let at = 0; at < 5; at++) {
    pen.fillStyle = "#ffffffc0";
    pen.fillRect(at, 4 - at, 1, 1);
    pen.fillStyle = "#00000030";
    pen.fillRect((at + 1) % 5, 4 - at, 1, 1);
  }
  return tile;
}

function paintTree(pen, { left }, { y, k }) {
  const clusters = [];
  rows.forEach((model, row) => (clusters[model.cell] = [left - 2, y + (row + 0.5) * CELL * k]));
  const tallest = tree.joins.at(-1)?.[2] || 1;
  pen.beginPath();
  for (const [first, second, height] of tree.joins) {
    const [a, b] = [clusters[first], clusters[second]];
    const x = left - 2 - (TREE - 10) * (height / tallest);
    pen.moveTo(...a);
    for (const point of [[x, a[1]], [x, b[1]], b]) pen.lineTo(...point);
    clusters.push([x, (a[1] + b[1]) / 2]);
  }
  pen.strokeStyle = "#7b848d";
  pen.lineWidth = 0.7;
  pen.stroke();
}

function paintLabels(pen, { left, top, right, bottom }, { x, y, k }) {
  const cell = CELL * k;
  pen.textBaseline = "middle";
  pen.fillStyle = "#1f2933";
  pen.font = font(isNamed(k) ? Math.min(cell, 12) : 12);
  if (!isNamed(k)) {
    return pen.fillText("Point at a cell, or zoom in, to read the names.", left, bottom + 16);
  }
  rows.forEach((model, at) => {
    const [across, down] = [x, y].map((start) => start + (at + 0.5) * cell);
    if (top < down && down < bottom) {
      pen.fillText(shortened(model.title, MARGINS.named.right - 10, pen.font), right + 6, down);
    }
    if (left < across && across < right) {
      pen.save();
      pen.translate(across, bottom + 6);
      pen.rotate(Math.PI / 3);
      pen.fillText(shortened(model.name, MARGINS.named.bottom, pen.font), 0, 0);
      pen.restore();
    }
  });
}

/** The models of the row and of the column under the pointer. */
function modelsAt({ offsetX, offsetY }) {
  if (!cells) return [];
  const { left, top, right, bottom } = visibleFrame();
  const [column, row] = viewport.transform
    .invert([offsetX, offsetY])
    .map((at) => Math.floor(at / CELL));
  return [
    top <= offsetY && offsetY < bottom && rows[row],
    left <= offsetX && offsetX < right && rows[column],
  ];
}

function showTip(event) {
  const [a, b] = modelsAt(event);
  tip.hidden = !(a && b);
  if (tip.hidden) return;
  const distance = inWords({ lower: matrix.lower(a, b), upper: matrix.upper(a, b) });
  replace(
    tip,
    html("b", {}, `Distance ${distance}, ${isBounded(a, b) ? "bounded" : "exact"}`),
    [a, b].map((model) =>
      html("div", { class: "name" }, model.title, html("small", {}, model.name)),
    ),
  );
  const { innerHeight, innerWidth } = globalThis;
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
}
