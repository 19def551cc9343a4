// Shows the view that the address asks for.

import { modelsByName } from "data.js";
import { byId } from "dom.js";
import { showDistances } from "heatmap.js";
import { showHierarchy } from "hierarchy.js";
import { showGraph, showPair } from "pair.js";
import { showPanel } from "panel.js";
import { go, route, toView } from "route.js";
import "search.js";

const SECTIONS = ["hierarchy", "distances", "pair"];
let tab = "hierarchy";

async function show() {
  const state = route();
  const [model, source, target] = [state.model, state.source, state.target].map((name) =>
    modelsByName.get(name),
  );
  const isPair = state.view === "pair" && source && target && source !== target;
  const isGraph = state.view === "graph" && model;
  if (!isPair && !isGraph) tab = state.view === "distances" ? "distances" : "hierarchy";
  const section = isPair || isGraph ? "pair" : tab;

  document.body.ariaBusy = true;
  for (const name of SECTIONS) byId(name).hidden = name !== section;
  for (const button of document.querySelectorAll("[data-view]")) {
    button.ariaPressed = button.dataset.view === tab;
  }
  showPanel(state);
  if (isPair) await showPair(source, target);
  else if (isGraph) await showGraph(model);
  else if (tab === "distances") showDistances(state);
  else showHierarchy(state);
  requestAnimationFrame(() => (document.body.ariaBusy = false));
}

for (const button of document.querySelectorAll("[data-view]")) {
  button.addEventListener("click", () => go(toView(button.dataset.view)));
}
byId("back").addEventListener("click", () => go(toView(tab)));
addEventListener("hashchange", show);
await show();
