// Which lines between close relatives a diagram shows.

import { MOST_COLUMNS, depthsOf } from "columns.js";
import { guestBox, joiningArrows, strongestFirst } from "boxes.js";
import { downhill, kinshipOf, relativesOf } from "links.js";

function lineBetween([from, a], [to, b]) {
  const [source, target] = downhill(a, b);
  const ends = source === a ? { from, to } : { from: to, to: from };
  return { ...ends, source, target, kind: "kin", strength: kinshipOf(a, b).score / 100 - 1 };
}

/** Lines to the close relatives that no arrow leads to. */
export function linesAround(box, arrows) {
  const [model] = box.models;
  return relativesOf(model)
    .filter((other) => kinshipOf(model, other).close)
    .filter((other) => !arrows.some(({ source, target }) => other === source || other === target))
    .map((other) => lineBetween([box, model], [guestBox(other), other]));
}

/** The closest lines that join what the arrows leave apart, and that do not widen the diagram. */
export function linesInFamilies(boxes, arrows) {
  const boxOf = new Map(boxes.flatMap((box) => box.models.map((model) => [model, box])));
  const candidates = [...boxOf].flatMap(([model, box]) =>
    relativesOf(model)
      .filter((other) => kinshipOf(model, other).close && boxOf.has(other))
      .map((other) => lineBetween([box, model], [boxOf.get(other), other])),
  );
  const widthWith = (links) => 1 + Math.max(0, ...depthsOf(links).values());
  const most = Math.max(MOST_COLUMNS, widthWith(arrows));
  const fits = (line, taken) =>
    line.kind !== "kin" || widthWith([...arrows, ...taken, line]) <= most;
  const joining = joiningArrows(boxes, [...arrows, ...candidates.sort(strongestFirst)], fits);
  return [...joining].filter(({ kind }) => kind === "kin");
}
