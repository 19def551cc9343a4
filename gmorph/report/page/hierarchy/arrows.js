// Which boxes and arrows a diagram of some models shows, and how many it leaves out.

import { boxesOf, foldedBox, guestBox, joiningArrows, strongestFirst } from "boxes.js";
import { models, run } from "data.js";
import { linesAround, linesInFamilies } from "lines.js";
import { evidenceOf, isNear, isStrong, isUndecided, reduces, strengthOf, tableOf } from "links.js";

/** The first level admits the strong and the near reductions, and the last all. */
function admits(level, source, target) {
  if (isNear(source, target)) return true;
  if (!reduces(source, target)) return false;
  const least = run.levels[level].least ?? Infinity;
  const evidence = least && evidenceOf(source, target);
  return !least || Boolean(evidence?.strong) || evidence?.score / 100 >= least;
}

function countPairs(sources, targets, test) {
  let count = 0;
  for (const source of sources) for (const target of targets) count += test(source, target);
  return count;
}

/** Below level 0 a family shows its outline. */
export function planDiagram(group, level, room) {
  const undecided = countPairs(group.members, group.members, isUndecided);
  const plan = level < 0 ? outlined(group.outline) : inFull(group, level, room, undecided);
  return { ...plan, undecided };
}

function outlined({ boxes: variants, arrows: pairs, omitted }) {
  const boxes = variants.map((models) => foldedBox(models, pairs.flat()));
  const boxOf = (model) => boxes[variants.indexOf(model.box)];
  const arrows = pairs.map(([source, target]) =>
    arrowOf(boxOf(source), boxOf(target), source, target),
  );
  const lines = linesInFamilies(boxes, arrows);
  return { boxes, arrows: [...arrows, ...lines], leftOut: { arrow: omitted } };
}

const arrowOf = (from, to, source, target) => ({
  from,
  to,
  source,
  target,
  strength: strengthOf(source, target),
  kind: kindOf(source, target),
});

/**
 * `room` has the most that stays readable of each of `arrows`, `undecided` arrows, `loose` boxes
 * with no arrow, and `guests` from outside.
 */
function inFull({ members, model: centre }, level, room, undecided) {
  const isAdmitted = (source, target) => admits(level, source, target);
  const boxes = boxesOf(members);
  const admitted = arrowsBetween(boxes, boxes, isAdmitted);
  // No path stands in for an arrow that is better founded than one of its own.
  const grades = [
    ({ kind }) => kind === "strong",
    ({ kind }) => kind !== "weak",
    ({ source, target }) => reduces(source, target),
  ];
  const needed = [...new Set(grades.flatMap((grade) => covers(boxes, admitted.filter(grade))))];
  const ties = tiesToGuests(boxes, level);
  const inside = connectingFirst(boxes, needed.sort(strongestFirst)).slice(0, room.arrows);
  const outside = ties.slice(0, room.guests).map(withGuestBox);
  const kin = centre ? linesAround(boxes[0], outside) : linesInFamilies(boxes, inside);
  const lines = kin.slice(0, room.arrows);
  const isFree = ({ from, to }) => !lines.some((line) => line.from === from && line.to === to);
  const open = undecided <= room.undecided ? arrowsBetween(boxes, boxes, isUndecided) : [];
  // Dagre stacks the guests from the bottom up.
  const arrows = [...inside, ...lines, ...outside.reverse(), ...open.filter(isFree)];
  const linked = new Set(arrows.flatMap(({ from, to }) => [from, to]));
  const loose = boxes.filter((box) => !linked.has(box));
  return {
    arrows,
    boxes: [...linked, ...loose.slice(0, room.loose)],
    leftOut: {
      model: loose.slice(room.loose).flatMap((box) => box.models).length,
      arrow: needed.slice(room.arrows).length,
      line: kin.slice(room.arrows).length,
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
  const candidates = (model, ...tables) =>
    run.levels[level].least === 0
      ? models
      : tables.flatMap((name) => [...tableOf(model, name).keys()]);
  for (const box of boxes) {
    for (const model of box.models) {
      for (const guest of candidates(model, "targets", "nearTargets"))
        offer(guest, box, null, model, guest);
      for (const guest of candidates(model, "sources", "nearSources"))
        offer(guest, null, box, guest, model);
    }
  }
  return [...best.values()].sort(strongestFirst);
}

const withGuestBox = (tie) => ({
  ...tie,
  from: tie.from ?? guestBox(tie.source),
  to: tie.to ?? guestBox(tie.target),
  kind: kindOf(tie.source, tie.target),
});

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
          if (best && strengthOf(source, target) <= best.strength) continue;
          best = arrowOf(from, to, source, target);
        }
      }
      if (best) arrows.push(best);
    }
  }
  return arrows;
}

function kindOf(source, target) {
  if (isNear(source, target)) return "near";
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
    if (from.order <= to.order) return true;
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
