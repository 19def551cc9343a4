// The boxes of a diagram, and what its arrows and lines have in common.

export function boxesOf(members) {
  const byClass = new Map();
  for (const model of members) {
    if (!byClass.has(model.class)) byClass.set(model.class, { models: [], order: model.order });
    byClass.get(model.class).models.push(model);
  }
  return [...byClass.values()];
}

export const guestBox = (model) => ({ models: [model], order: model.order, isGuest: true });

export const strongestFirst = (a, b) => b.strength - a.strength;

/** The arrows that join what the arrows before them leave apart. */
export function joiningArrows(boxes, arrows) {
  const part = new Map(boxes.map((box) => [box, box]));
  const joining = new Set();
  for (const arrow of arrows) {
    const [kept, absorbed] = [part.get(arrow.from), part.get(arrow.to)];
    if (kept === absorbed) continue;
    joining.add(arrow);
    for (const [box, its] of part) if (its === absorbed) part.set(box, kept);
  }
  return joining;
}
