// Bounds on distances: of the pairs that a model lists, and of all pairs in the heatmap.

import { binaryBlock } from "blocks.js";
import { heatmapModels } from "data.js";
import { number } from "dom.js";
import { eitherLists } from "links.js";

heatmapModels.forEach((model, cell) => (model.cell = cell));

/** Functions of two of the heatmap's models. */
export async function loadMatrix() {
  const bytes = heatmapModels.length ** 2 * Float32Array.BYTES_PER_ELEMENT;
  const cells = new Float32Array(await binaryBlock("distances", bytes));
  const at = (row, column) => cells[row * heatmapModels.length + column];
  return {
    upper: (a, b) => at(Math.min(a.cell, b.cell), Math.max(a.cell, b.cell)),
    lower: (a, b) => at(Math.max(a.cell, b.cell), Math.min(a.cell, b.cell)),
  };
}

export function listedBounds(a, b) {
  const row = eitherLists("distances", a, b);
  return row && { lower: row.lower ?? Infinity, upper: row.upper ?? Infinity };
}

/** Nothing, for most pairs of a large run. */
export async function boundsOf(a, b) {
  const listed = listedBounds(a, b);
  if (listed || a.cell === undefined || b.cell === undefined) return listed;
  const { lower, upper } = await loadMatrix();
  return { lower: lower(a, b), upper: upper(a, b) };
}

export const normalised = (distance, a, b) => (2 * distance) / (a.order + b.order + distance);

/** On the scale of every other figure: from 0 to 1, and higher is closer. */
export function closeness({ lower, upper }, a, b) {
  const share = upper < Infinity ? 1 - normalised(upper, a, b) : 0;
  return lower < upper ? `≥ ${(Math.floor(100 * share) / 100).toFixed(2)}` : share.toFixed(2);
}

export const inWords = ({ lower, upper }) =>
  lower < upper ? `${number(lower)} to ${number(upper)}` : number(upper);
