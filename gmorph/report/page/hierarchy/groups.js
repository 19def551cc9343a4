// The sets of models that have a diagram, and the pages into which long ones are cut.

import { families, models, modelsByName, run } from "data.js";
import { counted, number } from "dom.js";

const loners = models.filter((model) => !model.family);
const others = { name: "Models in no family", key: "others", members: loners };
const all = {
  name: run.isLarge ? "All models" : "All models in one diagram",
  key: "all",
  members: models,
};
const FAMILIES_ON_A_MAP = 176;

/** The diagrams that the side panel offers besides the families. */
export const otherGroups = [...(families.length && loners.length ? [others] : []), all];

/** The group that the address names, if the run has it. */
export function namedGroup({ family, scope, centre }) {
  const model = modelsByName.get(centre);
  if (scope === "around" && model) return { name: `Around ${model.name}`, members: [model], model };
  return (
    families.find(({ name }) => name === family) ??
    families[scope - 1] ??
    otherGroups.find(({ key }) => key === scope)
  );
}

/** With no group, the view is of all families. */
export const groupOf = (state) => namedGroup(state) ?? (families.length ? undefined : all);

/** A page has a map of some families, a card for each of some groups, or in a small run both. */
export function pagesOf(group) {
  if (group) return partsOf(group).map((part) => ({ mapped: [], groups: [part] }));
  if (models.length <= run.pageSize) {
    const groups = [...families, ...(loners.length ? [others] : [])];
    return [{ mapped: families.length > 1 ? families : [], groups }];
  }
  return cut(families, FAMILIES_ON_A_MAP).map((mapped) => ({ mapped, groups: [] }));
}

const cut = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );

/** The page that the address asks for, or else the one with the selected model. */
export function pageOf(pages, state) {
  if (state.page - 1 in pages) return state.page - 1;
  const model = modelsByName.get(state.model);
  const holds = ({ mapped, groups }) =>
    [...mapped, ...groups].some(({ members }) => members.includes(model));
  return Math.max(pages.findIndex(holds), 0);
}

function partsOf(group) {
  const { members } = group;
  if (!run.isLarge || members.length <= run.pageSize) return [group];
  return cut(members, run.pageSize).map((part, at) => {
    const start = at * run.pageSize;
    const span = `${number(start + 1)} to ${number(start + part.length)}`;
    const remark = `${span} of ${counted(members.length, "model")}`;
    return { ...group, members: part, outline: undefined, remark };
  });
}
