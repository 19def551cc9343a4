// Which boxes and arrows a diagram of some models shows, and how many it leaves out.

import { models, run } from "data.js";
import * as links from "links.js";

const { isStrong, isUndecided, reduces, strengthOf } = links;
const RELATIVES_AROUND = 5;

/** The first level admits the strong reductions, and the last all. */
function admits(level, source, target) {
  if (!reduces(source, target)) return false;
  const least = run.levels[level].least ?? Infinity;
  const evidence = least && links.evidenceOf(source, target);
  return !least || Boolean(evidence?.strong) || evidence?.score / 100 >= least;
}

function countPairs(sources, targets, test) {
  let count = 0;
  for (const source of sources) for (const target of targets) count += test(source, target);
  return count;
}

const strongestFirst = (a, b) => b.strength - a.strength;

/**
 * A box holds isomorphic models. `room` has the most that stays readable of each of `arrows`,
 * `undecided` arrows, `loose` boxes with no arrow, and `guests` from outside.
 */
export function planDiagram({ members, model: centre }, level, room) {
  const isAdmitted = (source, target) => admits(level, source, target);
  const boxes = boxesOf(members);
  const admitted = arrowsBetween(boxes, boxes, isAdmitted);
  // A path of weak arrows never stands in for a strong one.
  const strong = admitted.filter((arrow) => arrow.kind === "strong");
  const needed = [...new Set([...covers(boxes, strong), ...covers(boxes, admitted)])];
  const ties = tiesToGuests(boxes, level);
  const undecided = countPairs(members, members, isUndecided);
  const inside = connectingFirst(boxes, needed.sort(strongestFirst)).slice(0, room.arrows);
  const outside = ties.slice(0, room.guests).map(withGuestBox);
  const near = centre ? linesAround(boxes[0], outside) : linesInFamilies(boxes, inside, admitted);
  const lines = near.slice(0, room.arrows);
  const isFree = ({ from, to }) => !lines.some((line) => line.from === from && line.to === to);
  const open = undecided <= room.undecided ? arrowsBetween(boxes, boxes, isUndecided) : [];
  // Dagre stacks the guests from the bottom up.
  const arrows = [...inside, ...lines, ...outside.reverse(), ...open.filter(isFree)];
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
      line: near.slice(room.arrows).length,
      "outside model": ties.slice(room.guests).length,
    },
  };
}

/** The strongest arrow between the boxes and each model outside them, strongest first. */
function tiesToGuests(boxes, level) {
  const members = new Set(boxes.flatMap((box) => box.models));
  const best = new Map();
  const offer = (guest, from, to, source, target) => {
    if (members.has(guest) || !admits(level, source, target)) return;
    const strength = strengthOf(source, target);
    if (strength > (best.get(guest)?.strength ?? -Infinity)) {
      best.set(guest, { from, to, source, target, strength });
    }
  };
  const candidates = (model, table) =>
    run.levels[level].least === 0 ? models : links.tableOf(model, table).keys();
  for (const box of boxes) {
    for (const model of box.models) {
      for (const guest of candidates(model, "targets")) offer(guest, box, null, model, guest);
      for (const guest of candidates(model, "sources")) offer(guest, null, box, guest, model);
    }
  }
  return [...best.values()].sort(strongestFirst);
}

const guestBox = (model) => ({ models: [model], order: model.order, isGuest: true });

const withGuestBox = (tie) => ({
  ...tie,
  from: tie.from ?? guestBox(tie.source),
  to: tie.to ?? guestBox(tie.target),
  kind: kindOf(tie.source, tie.target),
});

/** A line between near relatives has the larger on its left, as an arrow has. */
function lineBetween(...ends) {
  const [[from, source], [to, target]] = ends.sort(
    ([, a], [, b]) => b.order - a.order || a.at - b.at,
  );
  return {
    from,
    to,
    source,
    target,
    kind: "near",
    strength: links.kinshipOf(source, target).score / 100,
  };
}

/** Lines to the nearest relatives that no arrow leads to. */
function linesAround(box, arrows) {
  const [model] = box.models;
  return links
    .relativesOf(model)
    .slice(0, RELATIVES_AROUND)
    .filter((other) => !arrows.some(({ source, target }) => other === source || other === target))
    .map((other) => lineBetween([box, model], [guestBox(other), other]));
}

/** The lines that hold a family together where arrows do not, and those to nearest relatives. */
function linesInFamilies(boxes, drawn, admitted) {
  const boxOf = new Map(boxes.flatMap((box) => box.models.map((model) => [model, box])));
  const keyOf = ({ from, to }) => `${[from.models[0].at, to.models[0].at].sort()}`;
  const hasArrow = new Set(admitted.map(keyOf));
  const lines = [...boxOf].flatMap(([model, box]) =>
    links.relativesOf(model).flatMap((other, rank) => {
      if (!links.kinshipOf(model, other).near || (boxOf.get(other) ?? box) === box) return [];
      const isNearest = rank === 0 && !reduces(model, other) && !reduces(other, model);
      return { ...lineBetween([box, model], [boxOf.get(other), other]), isNearest };
    }),
  );
  const candidates = lines.filter((line) => !hasArrow.has(keyOf(line))).sort(strongestFirst);
  const joining = joiningArrows(boxes, [...drawn, ...candidates]);
  const chosen = candidates.filter((line) => joining.has(line) || line.isNearest);
  return [...new Map(chosen.map((line) => [keyOf(line), line])).values()];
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
  const joining = joiningArrows(boxes, arrows);
  return [...joining, ...arrows.filter((arrow) => !joining.has(arrow))];
}

/** The arrows that join what the arrows before them leave apart. */
function joiningArrows(boxes, arrows) {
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
