// The run's results, unpacked from the blocks that blocks.py puts in the page.

import { byId, counted, number } from "dom.js";
import { layOut } from "layout.js";

function unpacked(name) {
  const text = atob(byId(`block-${name}`).textContent);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

const matrix = async (name, Type) => new Type(await unpacked(name).arrayBuffer());

const [index, statuses, strong, direct, scores, sameSpecies, uppers, lowers] = await Promise.all([
  unpacked("index").json(),
  matrix("status", Uint8Array),
  matrix("strong", Uint8Array),
  matrix("direct", Uint8Array),
  matrix("score", Uint8Array),
  matrix("same-species", Uint32Array),
  matrix("upper", Float32Array),
  matrix("lower", Float32Array),
]);

export const { run, tree } = index;

export const models = index.models.map((model, at) => ({
  ...model,
  at,
  order: model.species + model.reactions,
}));

export const families = index.families.map(({ name, members }, at) => {
  const family = { name, key: `${at + 1}`, members: members.map((member) => models[member]) };
  for (const model of family.members) model.family = family;
  return family;
});

export const modelsByName = new Map(models.map((model) => [model.name, model]));

/** A model's laid-out graph, and the mappings from it that the page holds. */
export async function detailsOf(model) {
  const details = await unpacked(`model-${model.at}`).json();
  return { ...details, ...layOut(details.captions, details.arcs) };
}

const cell = (source, target) => source.at * models.length + target.at;

export const statusOf = (source, target) => run.statusNames[statuses[cell(source, target)]];
export const reduces = (source, target) => source !== target && statusOf(source, target) === "yes";
export const isUndecided = (source, target) => statusOf(source, target) === "unknown";
export const isStrong = (source, target) => strong[cell(source, target)] > 0;
export const isDirect = (source, target) => direct[cell(source, target)] > 0;
export const scoreOf = (source, target) => scores[cell(source, target)] / 100;
export const sameSpeciesOf = (source, target) => sameSpecies[cell(source, target)];
export const upperBound = (a, b) => uppers[cell(a, b)];
export const normalisedDistance = (a, b) =>
  (2 * upperBound(a, b)) / (a.order + b.order + upperBound(a, b));
export const isBounded = (a, b) => lowers[cell(a, b)] < uppers[cell(a, b)];

/** Orders reductions: every strong one comes before every other. */
export const strengthOf = (source, target) => scoreOf(source, target) + isStrong(source, target);

export function distanceInWords(a, b) {
  const upper = number(upperBound(a, b));
  return isBounded(a, b) ? `${number(lowers[cell(a, b)])} to ${upper}` : upper;
}

export const sizeInWords = (model) =>
  `${number(model.species)} species, ${counted(model.reactions, "reaction")}`;
