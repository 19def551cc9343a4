// The boxes of a diagram, and what its arrows and lines have in common.

const plainBox = (models) => ({
  models,
  rows: models.map((model) => [model]),
  order: models[0].order,
});

/** A box for each graph. */
export function boxesOf(members) {
  const byClass = new Map(members.map((model) => [model.class, []]));
  for (const model of members) byClass.get(model.class).push(model);
  return [...byClass.values()].map(plainBox);
}

const MOST_ROWS = 3;

/**
 * Variants whose titles start alike, as those from one paper do, share a row of their box. It bears
 * the name of the one that is most often among the `ends` of the arrows.
 */
export function foldedBox(models, ends) {
  const arrowsAt = (model) => ends.filter((end) => end === model).length;
  const rows = new Map();
  for (const model of models.toSorted((a, b) => arrowsAt(b) - arrowsAt(a))) {
    const [start] = model.title.toLowerCase().split(/[\s_-]/);
    const key = rows.has(start) || rows.size < MOST_ROWS ? start : [...rows.keys()].at(-1);
    rows.set(key, [...(rows.get(key) ?? []), model]);
  }
  return { models, rows: [...rows.values()], order: models[0].order };
}

export const guestBox = (model) => ({ ...plainBox([model]), isGuest: true });

export const largestFirst = (a, b) => b.order - a.order || a.models[0].at - b.models[0].at;

export const strongestFirst = (a, b) => b.strength - a.strength;

/** The arrows that join what those before them leave apart, if they fit with those taken. */
export function joiningArrows(boxes, arrows, fits = () => true) {
  const part = new Map(boxes.map((box) => [box, box]));
  const joining = new Set();
  for (const arrow of arrows) {
    const [kept, absorbed] = [part.get(arrow.from), part.get(arrow.to)];
    if (kept === absorbed || !fits(arrow, joining)) continue;
    joining.add(arrow);
    for (const [box, its] of part) if (its === absorbed) part.set(box, kept);
  }
  return joining;
}
