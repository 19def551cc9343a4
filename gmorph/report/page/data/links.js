// What is known of pairs of models. A pair can be asked about once either of its models is loaded.

import { binaryBlock } from "blocks.js";
import { models, shelfSizes, shelved } from "data.js";
import { counted, number } from "dom.js";

const [YES, NO, DIRECT, PLANES] = [0, 1, 2, 3];
const PLANE_BYTES = Math.ceil(models.length / 8);

export const load = (wanted) => Promise.all(wanted.filter((model) => !model.links).map(loadOne));

async function loadOne(model) {
  const length = 2 * PLANES * PLANE_BYTES;
  const [bits, links] = await Promise.all([
    binaryBlock(`verdicts-${model.shelf}`, shelfSizes[model.shelf] * length),
    shelved("links", model),
  ]);
  Object.assign(model, { links, bits: new Uint8Array(bits, model.place * length, length) });
}

/** One of a loaded model's tables, as a map from the other model to its row. */
export function tableOf(model, name) {
  const columns = model.links[name];
  if (columns instanceof Map) return columns;
  const rows = columns.model.map(() => ({}));
  for (const [key, values] of Object.entries(columns)) {
    values.forEach((value, at) => (rows[at][key] = value));
  }
  return (model.links[name] = new Map(rows.map((row) => [models[row.model], row])));
}

const bit = (model, plane, { at }) => (model.bits[plane * PLANE_BYTES + (at >> 3)] >> (at & 7)) & 1;

const flag = (plane, source, target) =>
  (source.bits ? bit(source, plane, target) : bit(target, PLANES + plane, source)) > 0;

export const reduces = (source, target) => source !== target && flag(YES, source, target);
export const isUndecided = (source, target) => statusOf(source, target) === "unknown";
export const isDirect = (source, target) => flag(DIRECT, source, target);

export const statusOf = (source, target) =>
  flag(YES, source, target) ? "yes" : flag(NO, source, target) ? "no" : "unknown";

/** A large run weighs only the reductions that may matter; the others have no evidence. */
export const evidenceOf = (source, target) =>
  source.links ? tableOf(source, "targets").get(target) : tableOf(target, "sources").get(source);

export const isStrong = (source, target) => Boolean(evidenceOf(source, target)?.strong);

/** A near reduction that is not a strong one. Of a pair's two directions, one `isDrawn` at most. */
export const nearOf = (source, target) =>
  source.links
    ? tableOf(source, "nearTargets").get(target)
    : tableOf(target, "nearSources").get(source);

export const isNear = (source, target) => Boolean(nearOf(source, target)?.isDrawn);

/** Orders reductions: the strong ones, the others by score, and those with none by survival. */
export function proofStrengthOf(source, target) {
  const evidence = evidenceOf(source, target);
  return evidence ? evidence.score / 100 + evidence.strong : target.order / source.order - 2;
}

/** Orders arrows, with the near ones just after the strong. */
export const strengthOf = (source, target) =>
  isNear(source, target)
    ? 1 - nearOf(source, target).exceptions / target.order / 10
    : proofStrengthOf(source, target);

/** The direction in which a pair is told. arrows.py has the same rule. */
export function downhill(a, b) {
  const rank = (...pair) => 4 * isStrong(...pair) + 2 * isNear(...pair) + reduces(...pair);
  return (rank(a, b) - rank(b, a) || b.at - a.at) > 0 ? [a, b] : [b, a];
}

export const relativesOf = (model) => [...tableOf(model, "relatives").keys()];

/** The row in which either loaded model lists the other. */
export const eitherLists = (name, a, b) =>
  (a.links && tableOf(a, name).get(b)) || (b.links && tableOf(b, name).get(a));

export const kinshipOf = (a, b) => eitherLists("relatives", a, b);

export const hundredths = (score) => (score / 100).toFixed(2);

/** A range, until the search for the best mapping has come to its end. */
export const scoreInWords = ({ score, scoreUpper }) =>
  hundredths(score) + (score < scoreUpper ? ` to ${hundredths(scoreUpper)}` : "");

export const exceptionsInWords = ({ exceptions }) => counted(exceptions, "exception");

export const unlikeInWords = ({ unlike }) =>
  unlike > 0 && `${number(unlike)} sent to something unlike`;

export const chanceInWords = ({ interval }) => `chance ${interval.join(" to ")}`;
