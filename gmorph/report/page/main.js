// Shows the view that the address asks for, once the blocks that it needs are unpacked.

import { MissingBlock } from "blocks.js";
import { modelsByName, skipped } from "data.js";
import { byId, replace } from "dom.js";
import { groupOf, namedGroup } from "groups.js";
import { prepareDistances } from "heatmap.js";
import { prepareHierarchy } from "hierarchy.js";
import { prepareGraph, preparePair } from "pair.js";
import { preparePanel } from "panel.js";
import { go, route, toView } from "route.js";
import "search.js";

const { document, requestAnimationFrame } = globalThis;

const SECTIONS = ["hierarchy", "distances", "pair", "missing"];
let tab = "hierarchy";
let latest;
const RUN_TITLE = document.title;

/** The section to show, its title, and a promise of the function that draws it. */
function prepareView(state) {
  const [model, source, target] = [state.model, state.source, state.target].map((name) =>
    modelsByName.get(name),
  );
  if (state.view === "pair" && source && target && source !== target) {
    return ["pair", `${source.name} and ${target.name}`, preparePair(source, target, state.show)];
  }
  if (state.view === "graph" && model)
    return ["pair", `Graph of ${model.name}`, prepareGraph(model)];
  tab = state.view === "distances" ? "distances" : "hierarchy";
  if (tab === "distances") return [tab, "Distances", prepareDistances(state)];
  return [tab, model?.title ?? groupOf(state)?.name, prepareHierarchy(state)];
}

/** What the address names and the run lacks. */
function absences(state) {
  const names = new Set([state.model, state.source, state.target, state.centre]);
  const notes = [...names]
    .filter((name) => name && !modelsByName.has(name))
    .map((name) => {
      const file = skipped.find((its) => its.name === name);
      return file ? `“${name}” was skipped: ${file.reason}.` : `This run has no model “${name}”.`;
    });
  const group = state.family ?? (state.scope !== "around" && state.scope);
  return group && !namedGroup(state) ? [...notes, `This run has no family “${group}”.`] : notes;
}

async function show() {
  const state = (latest = route());
  document.body.ariaBusy = true;
  let [section, title, view] = prepareView(state);
  const drawings = await Promise.all(
    [preparePanel(state), view].map((prepared) =>
      prepared.catch((error) => {
        if (!(error instanceof MissingBlock)) throw error;
        section = "missing";
        return () => replace(byId("missing-file"), error.message);
      }),
    ),
  );
  if (state !== latest) return;
  for (const name of SECTIONS) byId(name).hidden = name !== section;
  for (const button of document.querySelectorAll("[data-view]")) {
    button.ariaPressed = button.dataset.view === tab;
  }
  document.title = title ? `${title} · ${RUN_TITLE}` : RUN_TITLE;
  const notes = absences(state);
  replace(byId("notice"), notes.join(" ")).hidden = !notes.length;
  for (const draw of drawings) draw();
  requestAnimationFrame(() => (document.body.ariaBusy = state !== latest));
}

for (const button of document.querySelectorAll("[data-view]")) {
  button.addEventListener("click", () => go({ ...toView(button.dataset.view), at: undefined }));
}
byId("back").addEventListener("click", () => go(toView(tab)));
byId("help-button").addEventListener("click", () => byId("help").showModal());
addEventListener("hashchange", show);
await show();
