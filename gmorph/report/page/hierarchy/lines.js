// Which lines between near relatives a diagram shows.

import { guestBox, joiningArrows, strongestFirst } from "boxes.js";
import { kinshipOf, reduces, relativesOf } from "links.js";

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
    strength: kinshipOf(source, target).score / 100,
  };
}

/** Lines to the near relatives that no arrow leads to. */
export function linesAround(box, arrows) {
  const [model] = box.models;
  return relativesOf(model)
    .filter((other) => kinshipOf(model, other).near)
    .filter((other) => !arrows.some(({ source, target }) => other === source || other === target))
    .map((other) => lineBetween([box, model], [guestBox(other), other]));
}

/** The lines that hold a family together where arrows do not, and those to nearest relatives. */
export function linesInFamilies(boxes, drawn, admitted) {
  const boxOf = new Map(boxes.flatMap((box) => box.models.map((model) => [model, box])));
  const keyOf = ({ from, to }) => `${[from.models[0].at, to.models[0].at].sort()}`;
  const hasArrow = new Set(admitted.map(keyOf));
  const lines = [...boxOf].flatMap(([model, box]) =>
    relativesOf(model).flatMap((other, rank) => {
      if (!kinshipOf(model, other).near || (boxOf.get(other) ?? box) === box) return [];
      const isNearest = rank === 0 && !reduces(model, other) && !reduces(other, model);
      return { ...lineBetween([box, model], [boxOf.get(other), other]), isNearest };
    }),
  );
  const candidates = lines.filter((line) => !hasArrow.has(keyOf(line))).sort(strongestFirst);
  const joining = joiningArrows(boxes, [...drawn, ...candidates]);
  const chosen = candidates.filter((line) => joining.has(line) || line.isNearest);
  // Two models may list each other.
  const needed = new Set([...joining].map(keyOf));
  const distinct = new Map(chosen.map((line) => [keyOf(line), line]));
  return [...distinct].map(([key, line]) => ({ ...line, isExtra: !needed.has(key) }));
}
