// The column of each box: large models on the left, and the two ends of an arrow never in one.

import { largestFirst } from "boxes.js";

// As many as can be read side by side on a laptop.
export const MOST_COLUMNS = 6;
const BOXES_IN_A_COLUMN = 3;

/** An arrow's boxes, the larger first. */
export const endsOf = ({ from, to }) => [from, to].sort(largestFirst);

const fromTheLeft = (arrows) => arrows.map(endsOf).sort(([a], [b]) => largestFirst(a, b));

/** For each box with an arrow to its right, the longest path that way. */
export function depthsOf(arrows) {
  const depths = new Map();
  for (const [left, right] of fromTheLeft(arrows).reverse()) {
    depths.set(left, Math.max(depths.get(left) ?? 0, 1 + (depths.get(right) ?? 0)));
  }
  return depths;
}

/** A box takes the column of its rank in size, as far as its arrows allow. */
export function setColumns(boxes, arrows) {
  const depths = depthsOf(arrows);
  const roomy = Math.min(Math.ceil(boxes.length / BOXES_IN_A_COLUMN), MOST_COLUMNS);
  const count = Math.max(roomy, 1 + Math.max(0, ...depths.values()));
  boxes.toSorted(largestFirst).forEach((box, rank) => {
    const last = count - 1 - (depths.get(box) ?? 0);
    box.column = Math.min(Math.floor((count * rank) / boxes.length), last);
  });
  for (const [left, right] of fromTheLeft(arrows)) {
    right.column = Math.max(right.column, left.column + 1);
  }
  return count;
}
