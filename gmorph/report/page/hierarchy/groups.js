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
const overview = [...families, ...(loners.length ? [others] : [])];

/** The diagrams that the side panel offers besides the families. */
export const otherGroups = [...(families.length && loners.length ? [others] : []), all];

/** The group that the address names. With none, the view is of all families. */
export function groupOf({ scope, centre }) {
  const model = modelsByName.get(centre);
  if (scope === "around" && model) return { name: `Around ${model.name}`, members: [model], model };
  const named = [...families, ...otherGroups].find(({ key }) => key === scope);
  return named ?? (families.length ? undefined : all);
}

/** Each page is a list of groups, with a card for each. */
export function pagesOf(group) {
  if (group) return partsOf(group).map((part) => [part]);
  const pages = [];
  let filled = Infinity;
  for (const [first] of overview.map(partsOf)) {
    if (filled + first.members.length > run.pageSize) {
      pages.push([]);
      filled = 0;
    }
    pages.at(-1).push(first);
    filled += first.members.length;
  }
  return pages;
}

/** The page that the address asks for, or else the one with the selected model. */
export function pageOf(pages, state) {
  if (state.page - 1 in pages) return state.page - 1;
  const model = modelsByName.get(state.model);
  const holds = (page) => page.some(({ members }) => members.includes(model));
  return Math.max(pages.findIndex(holds), 0);
}

function partsOf(group) {
  const { members } = group;
  if (!run.isLarge || members.length <= run.pageSize) return [group];
  return Array.from({ length: Math.ceil(members.length / run.pageSize) }, (_, at) => {
    const start = at * run.pageSize;
    const part = members.slice(start, start + run.pageSize);
    const span = `${number(start + 1)} to ${number(start + part.length)}`;
    return { ...group, members: part, remark: `${span} of ${counted(members.length, "model")}` };
  });
}
