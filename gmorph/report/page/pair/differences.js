// What differs between two models, as differences.py holds it.

import { command } from "command.js";
import { noteOn, run, shelved } from "data.js";
import { showDiff } from "diff.js";
import { byId, html, replace } from "dom.js";
import { leadingTo, toModel, toPair } from "route.js";

const NETWORKS_ONLY = "Networks only: values and laws not compared.";

/**
 * The models' entries, and their `pair` if the report has one. It follows the `image` of an arrow
 * if there is one, and else the aligner, and as a last resort a `weakImage`.
 */
export async function findDifferences(a, b, image, weakImage) {
  const entries = await Promise.all([a, b].map((model) => shelved("differences", model)));
  const [forward, backward] = [entries[0].pairs[b.at], entries[1].pairs[a.at]];
  const bare = image ? following(image) : (forward ?? mirrored(backward) ?? following(weakImage));
  const pair = forward?.verdict ? forward : bare;
  return { models: [a, b], entries, pair, isFullBackward: Boolean(backward?.verdict) };
}

const following = (image) =>
  image && {
    pairs: image.map((to, from) => [from, to]).filter(([, to]) => to >= 0),
    evidence: [],
    phrases: [],
    remarks: [],
  };

/** The words of a full comparison hold in one direction only, so just its pairs are turned. */
const mirrored = (pair) =>
  pair && {
    pairs: pair.pairs.map(([from, to]) => [to, from]),
    evidence: pair.evidence,
    phrases: pair.phrases,
    remarks: [],
  };

export function showDifferences({ models, entries, pair, isFullBackward }) {
  const view = html("div", { class: "comparison" });
  const line = command("diff", ...entries.map(({ path }) => path), ...run.conventionFlags);
  const turned = leadingTo(toPair(models[1], models[0], "differences"));
  const advice = isFullBackward
    ? html("a", turned, "The report has the full comparison in the other direction.")
    : [
        "The full comparison was left out: the report has it for the closest pairs only. ",
        `To get it, run in the models' folder${run.folder && ` (${run.folder})`}: `,
        html("code", {}, line),
      ];
  replace(
    byId("differences"),
    html("div", { class: "sides" }, models.map(side)),
    pair && view,
    !pair?.verdict && html("p", { class: "advice" }, advice),
  );
  if (pair)
    showDiff(view, ...entries.map(({ model }) => model), { verdict: NETWORKS_ONLY, ...pair });
}

const side = (model, at) =>
  html(
    "div",
    { class: "name" },
    html("b", {}, "AB"[at]),
    html("a", leadingTo(toModel(model)), model.title),
    html("small", {}, noteOn(model)),
  );
