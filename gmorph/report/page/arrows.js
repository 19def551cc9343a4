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
 * A box holds isomorphic models. Guests are the outside models most strongly tied to a member.
 * `room` is the most guests, arrows and undecided arrows that stay readable.
 */
export function planDiagram(members, level, room) {
  const guests = guestsOf(members, level);
  const shownGuests = guests.slice(0, room.guests);
  const boxes = [...boxesOf(members, false), ...boxesOf(shownGuests, true)];
  const admitted = arrowsBetween(boxes, (source, target) => admits(level, source, target));
  // A path of weak arrows never stands in for a strong one.
  const strong = admitted.filter((arrow) => arrow.kind === "strong");
  const needed = [...new Set([...covers(boxes, strong), ...covers(boxes, admitted)])];
  const arrows = connectingFirst(boxes, needed.sort(strongestFirst)).slice(0, room.arrows);
  const undecided = countPairs(members, members, isUndecided);
  const open = undecided <= room.undecided ? arrowsBetween(boxes, isUndecided) : [];
  return {
    boxes,
    arrows: [...arrows, ...open.filter(({ from, to }) => !from.isGuest && !to.isGuest)],
    undecided,
    arrowsLeftOut: needed.length - arrows.length,
    guestsLeftOut: guests.length - shownGuests.length,
  };
}

function guestsOf(members, level) {
  const inside = new Set(members);
  const tie = (source, target) => (admits(level, source, target) ? strengthOf(source, target) : -1);
  const strongestTie = (model) =>
    members.reduce((best, member) => Math.max(best, tie(member, model), tie(model, member)), -1);
  return models
    .filter((model) => !inside.has(model))
    .map((model) => ({ model, strength: strongestTie(model) }))
    .filter(({ strength }) => strength >= 0)
    .sort(strongestFirst)
    .map(({ model }) => model);
}

function boxesOf(group, isGuest) {
  const byClass = new Map();
  for (const model of group) {
    if (!byClass.has(model.class)) {
      byClass.set(model.class, { models: [], order: model.order, isGuest });
    }
    byClass.get(model.class).models.push(model);
  }
  return [...byClass.values()];
}

/** One arrow for each two boxes with a pair of models that passes `test`: the strongest pair. */
function arrowsBetween(boxes, test) {
  const arrows = [];
  for (const from of boxes) {
    for (const to of boxes) {
      if (from === to || (from.isGuest && to.isGuest)) continue;
      let best;
      for (const source of from.models) {
        for (const target of to.models) {
          const strength = strengthOf(source, target);
          if (test(source, target) && !(best?.strength >= strength)) {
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
