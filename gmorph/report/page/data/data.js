// The run's models and families, which the page has from the start.

import { jsonBlock } from "blocks.js";
import { counted, number } from "dom.js";

const index = await jsonBlock("index");

export const { run } = index;

export const models = index.models.map((model, at) =>
  Object.assign(model, { at, order: model.species + model.reactions }),
);

const modelsAt = (indices) => indices.map((at) => models[at]);

export const families = index.families.map(({ name, members }, at) => {
  const family = { name, key: `${at + 1}`, members: modelsAt(members) };
  for (const model of family.members) model.family = family;
  return family;
});

for (const twins of index.duplicates.map(modelsAt)) for (const model of twins) model.twins = twins;

index.shelves.forEach((shelved, shelf) =>
  modelsAt(shelved).forEach((model, place) => Object.assign(model, { shelf, place })),
);

export const shelfSizes = index.shelves.map(({ length }) => length);

export const modelsByName = new Map(models.map((model) => [model.name, model]));

/** The models of the heatmap: all, or a sample of a large run. */
export const heatmapModels = modelsAt(index.heatmap);

/** A model's entry in its shelf's block of some kind. */
export const shelved = async (kind, model) =>
  (await jsonBlock(`${kind}-${model.shelf}`))[model.place];

export const sizeInWords = (model) =>
  `${number(model.species)} species, ${counted(model.reactions, "reaction")}`;

/** What stands under a model's title: its id, unless that is the title. */
export const noteOn = (model) => (model.name === model.title ? sizeInWords(model) : model.name);
