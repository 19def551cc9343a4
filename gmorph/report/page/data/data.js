// The run's models and families, which the page has from the start.

import { jsonBlock } from "blocks.js";
import { counted, number } from "dom.js";

const index = await jsonBlock("index");

export const { run, skipped } = index;

export const models = index.models.map((model, at) =>
  Object.assign(model, { at, order: model.species + model.reactions }),
);

const modelsAt = (indices) => indices.map((at) => models[at]);

/** See outlines.py for `boxes`, `arrows` and `omitted`. `ties` are to other families, closest first. */
export const families = index.families.map(({ name, boxes, arrows, omitted }) => {
  const members = modelsAt(boxes.flat());
  const outline = { boxes: boxes.map(modelsAt), arrows: arrows.map(modelsAt), omitted };
  const family = { name, members, outline, ties: new Map() };
  for (const box of outline.boxes) for (const model of box) Object.assign(model, { family, box });
  return family;
});

for (const [a, b, weight] of index.ties.sort((a, b) => b[2] - a[2])) {
  families[a].ties.set(families[b], weight);
  families[b].ties.set(families[a], weight);
}

index.regions.forEach((numbers, region) => numbers.forEach((at) => (families[at].region = region)));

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

export const countsInWords = ({ species, reactions }) =>
  `${number(species)} species, ${counted(reactions, "reaction")}`;

/** What the file has, unless it has only equations. The model's own counts are its graph's. */
export const countsOf = (model) => (model.file?.reactions ? model.file : model);

export const sizeInWords = (model) => countsInWords(countsOf(model));

/** What stands under a model's title: its id, unless that is the title. */
export const noteOn = (model) => (model.name === model.title ? sizeInWords(model) : model.name);
