// What differs between two models, as differences.py holds it.

import { command } from "command.js";
import { noteOn, run, shelved } from "data.js";
import { showDiff } from "diff.js";
import { byId, html, replace } from "dom.js";
import { leadingTo, toModel } from "route.js";

const LEFT_OUT = "The full comparison was left out: the report has it for the closest pairs only.";

/** The models as A and B, their entries, and their `pair` if the report holds it. */
export async function findDifferences(...given) {
  const models = given.sort((a, b) => a.at - b.at);
  const entries = await Promise.all(models.map((model) => shelved("differences", model)));
  return { models, entries, pair: entries[0].pairs[models[1].at] };
}

export function showDifferences({ models, entries, pair }) {
  const view = html("div", { class: "comparison" });
  const line = command("diff", ...entries.map(({ path }) => path), ...run.conventionFlags);
  const advice = pair
    ? `${LEFT_OUT} This is the run's quick alignment of the networks. For rate laws and values too:`
    : `${LEFT_OUT} To compare these two:`;
  replace(
    byId("differences"),
    html("div", { class: "sides" }, models.map(side)),
    pair && view,
    !pair?.verdict && html("p", { class: "advice" }, advice, " ", html("code", {}, line)),
  );
  if (pair) showDiff(view, ...entries.map(({ model }) => model), pair);
}

const side = (model, at) =>
  html(
    "div",
    { class: "name" },
    html("b", {}, "AB"[at]),
    html("a", leadingTo(toModel(model)), model.title),
    html("small", {}, noteOn(model)),
  );
