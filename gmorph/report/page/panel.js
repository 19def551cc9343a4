// The side panel: the summary and its list of families, or the selected model.

import * as data from "data.js";
import { byId, counted, html, number, replace } from "dom.js";
import { groups } from "hierarchy.js";
import { leadingTo, toModel, toPair, toScope, toView } from "route.js";

const { models } = data;
const SHORT_LIST = 5;

export function showPanel(state) {
  const model = data.modelsByName.get(state.model);
  byId("summary").hidden = Boolean(model);
  byId("model").hidden = !model;
  if (model) replace(byId("model"), describe(model)).scrollTop = 0;
  else
    replace(
      byId("families"),
      groups.map((group) => groupEntry(group, state)),
    );
}

function groupEntry({ name, key, members }, { scope }) {
  return html(
    "li",
    {},
    html(
      "a",
      { ...leadingTo(toScope(key)), "aria-current": key === scope, title: name },
      html("span", { class: "name" }, name),
      html("span", { class: "figure" }, number(members.length)),
    ),
  );
}

function describe(model) {
  const link = (changes, text) => html("a", leadingTo(changes), text);
  const isTwin = (other) => other !== model && other.shape === model.shape;
  const into = models.filter((other) => data.reduces(other, model) && !isTwin(other));
  const outOf = models.filter((other) => data.reduces(model, other) && !isTwin(other));
  const [parents, ancestors] = nearAndFar(into.map((other) => [other, model]));
  const [children, descendants] = nearAndFar(outOf.map((other) => [model, other]));
  const from = (other) => [model, other];
  const undecided = models
    .flatMap((other) => [from(other), [other, model]])
    .filter((pair) => data.isUndecided(...pair));
  const score = (...pair) =>
    html("span", { class: data.isStrong(...pair) && "strong" }, data.scoreOf(...pair).toFixed(2));
  const direction = (source) => (source === model ? "child?" : "parent?");
  const list = (...parts) => relatives(model, ...parts);
  return [
    html("p", {}, link({ model: undefined }, "‹ Summary and families")),
    html(
      "h2",
      {},
      model.title.split(/(?<=_)/).map((part) => [part, html("wbr")]),
    ),
    html("p", { class: "quiet" }, model.name),
    html("p", {}, `${data.sizeInWords(model)}, ${counted(model.arcs, "arc")}`),
    model.family && html("p", {}, "Family: ", link(toModel(model), model.family.name)),
    html(
      "p",
      { class: "actions" },
      link({ ...toView("graph"), model: model.name }, "Reaction graph"),
      link(toScope("around", model), "Reductions around it"),
      model.link &&
        html("a", { href: model.link, target: "_blank", rel: "noreferrer" }, "BioModels ↗"),
    ),
    list("Parents", "direct or strong, by score", parents, score),
    list("Children", "direct or strong, by score", children, score),
    list("Duplicates", "have the same graph", models.filter(isTwin).map(from), () => "compare"),
    list(
      "Nearest neighbours",
      "normalised",
      model.nearest.map((at) => from(models[at])),
      nearness,
    ),
    list("Undecided pairs", "", undecided, direction),
    ancestors.length && list("Other models that reduce to it", "", ancestors, score),
    descendants.length && list("Other models that it reduces to", "", descendants, score),
  ];
}

function nearness(a, b) {
  const distance = data.normalisedDistance(a, b);
  if (!data.isBounded(a, b)) return distance.toFixed(2);
  return `≤ ${(Math.ceil(100 * distance) / 100).toFixed(2)}`;
}

function nearAndFar(pairs) {
  pairs.sort((a, b) => data.strengthOf(...b) - data.strengthOf(...a));
  const isNear = (pair) => data.isDirect(...pair) || data.isStrong(...pair);
  return [pairs.filter(isNear), pairs.filter((pair) => !isNear(pair))];
}

/** A list of pairs of `model`. The other model's name selects it, and the figure opens the pair. */
function relatives(model, heading, meaning, pairs, figure) {
  const entry = ([source, target]) => {
    const other = source === model ? target : source;
    return html(
      "li",
      {},
      html(
        "a",
        { class: "name", title: other.title, ...leadingTo(toModel(other)) },
        other.title,
        html("small", {}, other.name),
      ),
      html(
        "a",
        { class: "pair", title: "Show both graphs", ...leadingTo(toPair(source, target)) },
        figure(source, target),
        " ›",
      ),
    );
  };
  const list = html("ul", {}, pairs.slice(0, SHORT_LIST).map(entry));
  const showAll = (event) => {
    replace(list, pairs.map(entry));
    event.target.remove();
  };
  return html(
    "section",
    { class: "relatives", "aria-label": heading },
    html(
      "h3",
      {},
      `${heading} (${number(pairs.length)}) `,
      pairs.length && html("small", {}, meaning),
    ),
    list,
    pairs.length > SHORT_LIST && html("button", { click: showAll }, "Show all"),
  );
}
