// Shows the view that the address asks for, once the blocks that it needs are unpacked.

import { MissingBlock } from "blocks.js";
import { modelsByName } from "data.js";
import { byId, replace } from "dom.js";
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

/** The section to show, and a promise of the function that draws it. */
function prepareView(state) {
  const [model, source, target] = [state.model, state.source, state.target].map((name) =>
    modelsByName.get(name),
  );
  if (state.view === "pair" && source && target && source !== target) {
    return ["pair", preparePair(source, target, state.show)];
  }
  if (state.view === "graph" && model) return ["pair", prepareGraph(model)];
  tab = state.view === "distances" ? "distances" : "hierarchy";
  return [tab, tab === "distances" ? prepareDistances(state) : prepareHierarchy(state)];
}

async function show() {
  const state = (latest = route());
  document.body.ariaBusy = true;
  let [section, view] = prepareView(state);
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
  for (const draw of drawings) draw();
  requestAnimationFrame(() => (document.body.ariaBusy = state !== latest));
}

for (const button of document.querySelectorAll("[data-view]")) {
  button.addEventListener("click", () => go(toView(button.dataset.view)));
}
byId("back").addEventListener("click", () => go(toView(tab)));
addEventListener("hashchange", show);
await show();
