// Which boxes and arrows a diagram of some models shows, and how many it leaves out.

import { isStrong, isUndecided, models, reduces, scoreOf, strengthOf } from "data.js";

/** The least score of a weaker reduction at each position of the control. */
export const LEVELS = [Infinity, 0.5, 0.4, 0.3, 0.25, 0.2, 0.15, 0.1, 0.05, 0];

export const admits = (level, source, target) =>
  reduces(source, target) && (isStrong(source, target) || scoreOf(source, target) >= LEVELS[level]);

export function countPairs(sources, targets, test) {
  let count = 0;
  for (const source of sources) for (const target of targets) count += test(source, target);
  return count;
}

const strongestFirst = (a, b) => b.strength - a.strength;

/**
 * A box holds isomorphic models. `room` has the most that stays readable of each of `arrows`,
 * `undecided` arrows, `loose` boxes with no arrow, and `guests` from outside.
 */
export function planDiagram(members, level, room) {
  const isAdmitted = (source, target) => admits(level, source, target);
  const boxes = boxesOf(members);
  const admitted = arrowsBetween(boxes, boxes, isAdmitted);
  // A path of weak arrows never stands in for a strong one.
  const strong = admitted.filter((arrow) => arrow.kind === "strong");
  const needed = [...new Set([...covers(boxes, strong), ...covers(boxes, admitted)])];
  const ties = tiesToGuests(boxes, isAdmitted);
  const undecided = countPairs(members, members, isUndecided);
  const arrows = [
    ...connectingFirst(boxes, needed.sort(strongestFirst)).slice(0, room.arrows),
    ...ties.slice(0, room.guests).reverse(), // dagre stacks them from the bottom up
    ...(undecided <= room.undecided ? arrowsBetween(boxes, boxes, isUndecided) : []),
  ];
  const linked = new Set(arrows.flatMap(({ from, to }) => [from, to]));
  const loose = boxes.filter((box) => !linked.has(box));
  return {
    arrows,
    linked: [...linked],
    loose: loose.slice(0, room.loose),
    undecided,
    leftOut: {
      model: loose.slice(room.loose).flatMap((box) => box.models).length,
      arrow: needed.slice(room.arrows).length,
      "related model": ties.slice(room.guests).length,
    },
  };
}

/** The strongest arrow between the boxes and each model outside them, strongest first. */
function tiesToGuests(boxes, test) {
  const members = new Set(boxes.flatMap((box) => box.models));
  return models
    .filter((model) => !members.has(model))
    .flatMap((model) => {
      const guest = [{ models: [model], isGuest: true }];
      const ties = [...arrowsBetween(boxes, guest, test), ...arrowsBetween(guest, boxes, test)];
      return ties.sort(strongestFirst).slice(0, 1);
    })
    .sort(strongestFirst);
}

function boxesOf(members) {
  const byClass = new Map();
  for (const model of members) {
    if (!byClass.has(model.class)) byClass.set(model.class, { models: [], order: model.order });
    byClass.get(model.class).models.push(model);
  }
  return [...byClass.values()];
}

/** One arrow for each two boxes with a pair of models that passes `test`: the strongest pair. */
function arrowsBetween(sourceBoxes, targetBoxes, test) {
  const arrows = [];
  for (const from of sourceBoxes) {
    for (const to of targetBoxes) {
      if (from === to) continue;
      let best;
      for (const source of from.models) {
        for (const target of to.models) {
          if (!test(source, target)) continue;
          const strength = strengthOf(source, target);
          if (!best || strength > best.strength) {
            best = { from, to, source, target, strength, kind: kindOf(source, target) };
          }
        }
      }
      if (best) arrows.push(best);
    }
  }
  return arrows;
}

function kindOf(source, target) {
  if (isUndecided(source, target)) return "undecided";
  return isStrong(source, target) ? "strong" : "weak";
}

/** The arrows that no path of other arrows repeats. */
function covers(boxes, arrows) {
  const bit = new Map(boxes.map((box, at) => [box, 1n << BigInt(at)]));
  const below = new Map(boxes.map((box) => [box, 0n]));
  // Small sources first, so that all that lies below a target is known; then its large targets.
  const sorted = [...arrows].sort((a, b) => a.from.order - b.from.order || b.to.order - a.to.order);
  return sorted.filter(({ from, to }) => {
    if (from.order === to.order) return true;
    if (below.get(from) & bit.get(to)) return false;
    below.set(from, below.get(from) | below.get(to) | bit.get(to));
    return true;
  });
}

/** Arrows that join separate parts come first, so that a shortened list still spans the boxes. */
function connectingFirst(boxes, arrows) {
  const part = new Map(boxes.map((box) => [box, box]));
  const [joining, others] = [[], []];
  for (const arrow of arrows) {
    const [kept, absorbed] = [part.get(arrow.from), part.get(arrow.to)];
    (kept === absorbed ? others : joining).push(arrow);
    if (kept !== absorbed) for (const [box, its] of part) if (its === absorbed) part.set(box, kept);
  }
  return [...joining, ...others];
}
