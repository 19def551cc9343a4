// The side panel: the summary and its list of families, or the selected model.

import { families, models, modelsByName, noteOn, sizeInWords } from "data.js";
import { listedBounds, normalised } from "distances.js";
import { byId, counted, html, number, percent, replace } from "dom.js";
import { otherGroups } from "groups.js";
import * as links from "links.js";
import { leadingTo, toModel, toPair, toScope, toView } from "route.js";

const SHORT_LIST = 5;
const LONG_LIST = 300;
let familiesListed = 40;
let described;

export async function preparePanel(state) {
  const model = modelsByName.get(state.model);
  if (model) await links.load([model]);
  return () => {
    byId("summary").hidden = Boolean(model);
    byId("model").hidden = !model;
    if (!model) listFamilies(state);
    else if (model !== described) replace(byId("model"), describe(model)).scrollTop = 0;
    described = model;
  };
}

function listFamilies(state) {
  const left = families.length - familiesListed;
  const click = () => {
    familiesListed += LONG_LIST;
    listFamilies(state);
  };
  replace(
    byId("families"),
    families.slice(0, familiesListed).map((family) => groupEntry(family, state)),
    left > 0 && html("li", {}, html("button", { click }, `${number(left)} more`)),
    otherGroups.map((group) => groupEntry(group, state)),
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
  const isTwin = (other) => other !== model && model.twins && other.twins === model.twins;
  const into = models.filter((other) => links.reduces(other, model) && !isTwin(other));
  const outOf = models.filter((other) => links.reduces(model, other) && !isTwin(other));
  const [parents, ancestors] = nearAndFar(into.map((other) => [other, model]));
  const [children, descendants] = nearAndFar(outOf.map((other) => [model, other]));
  const from = (other) => [model, other];
  const downhill = (other) => (links.reduces(other, model) ? [other, model] : from(other));
  const undecided = models
    .flatMap((other) => [from(other), [other, model]])
    .filter((pair) => links.isUndecided(...pair));
  const direction = (source) => (source === model ? "child?" : "parent?");
  const list = (...parts) => pairList(model, ...parts);
  return [
    html("p", {}, link({ model: undefined }, "‹ Summary and families")),
    html(
      "h2",
      {},
      model.title.split(/(?<=_)/).map((part) => [part, html("wbr")]),
    ),
    model.name !== model.title && html("p", { class: "quiet" }, model.name),
    html("p", {}, `${sizeInWords(model)}, ${counted(model.arcs, "arc")}`),
    model.inferred &&
      html(
        "p",
        { class: "quiet" },
        `${counted(model.inferred, "reaction")} inferred from rate rules`,
      ),
    model.family && html("p", {}, "Family: ", link(toModel(model), model.family.name)),
    html(
      "p",
      { class: "actions" },
      link({ ...toView("graph"), model: model.name }, "Reaction graph"),
      link(toScope("around", model), "Diagram around it"),
      model.link &&
        html("a", { href: model.link, target: "_blank", rel: "noreferrer" }, "BioModels ↗"),
    ),
    list("Relatives", "nearest first", links.relativesOf(model).map(downhill), kinship, {
      note: (a, b) => sharedBy(model, a === model ? b : a),
      show: "differences",
    }),
    list("Parents", "direct or strong, by score", parents, score, { note: chance }),
    list("Children", "direct or strong, by score", children, score, { note: chance }),
    list("Duplicates", "have the same graph", models.filter(isTwin).map(from), () => "compare"),
    list(
      "Nearest neighbours",
      "normalised",
      model.links.nearest.map((at) => from(models[at])),
      nearness,
    ),
    list("Undecided pairs", "", undecided, direction),
    ancestors.length && list("Other models that reduce to it", "", ancestors, score),
    descendants.length && list("Other models that it reduces to", "", descendants, score),
  ];
}

const kinship = (a, b) => links.hundredths(links.kinshipOf(a, b).score);

function sharedBy(model, other) {
  const { species, reactions } = links.kinshipOf(model, other);
  const [down, up] = [links.reduces(model, other), links.reduces(other, model)];
  return [
    species === 0 && "no species aligned",
    species > 0 && `shares ${number(species)} species, ${counted(reactions, "reaction")}`,
    down && up ? "same graph" : (down && "reduced form") || (up && "detailed form"),
  ]
    .filter(Boolean)
    .join(" · ");
}

function score(source, target) {
  const evidence = links.evidenceOf(source, target);
  if (!evidence) return `${percent(target.order / source.order)} kept`;
  return html("span", { class: evidence.strong > 0 && "strong" }, links.scoreInWords(evidence));
}

function chance(source, target) {
  const tested = links.evidenceOf(source, target)?.chance;
  return tested && links.chanceInWords(tested);
}

function nearness(a, b) {
  const { lower, upper } = listedBounds(a, b);
  const distance = normalised(upper, a, b);
  return lower < upper ? `≤ ${(Math.ceil(100 * distance) / 100).toFixed(2)}` : distance.toFixed(2);
}

function nearAndFar(pairs) {
  pairs.sort((a, b) => links.strengthOf(...b) - links.strengthOf(...a));
  const isNear = (pair) => links.isDirect(...pair) || links.isStrong(...pair);
  return [pairs.filter(isNear), pairs.filter((pair) => !isNear(pair))];
}

/** A list of pairs of `model`. The other model's name selects it, and the figure opens the pair. */
function pairList(model, heading, meaning, pairs, figure, { note, show } = {}) {
  const entry = ([source, target]) => {
    const other = source === model ? target : source;
    const title = show ? "Show what differs" : "Show both graphs";
    return html(
      "li",
      {},
      html(
        "a",
        { class: "name", title: other.title, ...leadingTo(toModel(other)) },
        other.title,
        html("small", {}, noteOn(other)),
      ),
      html(
        "a",
        { class: "pair", title, ...leadingTo(toPair(source, target, show)) },
        figure(source, target),
        " ›",
      ),
      note && html("small", { class: "note" }, note(source, target)),
    );
  };
  const list = html("ul");
  const more = html("button", { click: () => extend(LONG_LIST) });
  const extend = (count) => {
    list.append(...pairs.slice(list.children.length, list.children.length + count).map(entry));
    const left = pairs.length - list.children.length;
    replace(more, left > LONG_LIST ? "Show more" : "Show all").hidden = !left;
  };
  extend(SHORT_LIST);
  return html(
    "section",
    { class: "pair-list", "aria-label": heading },
    html(
      "h3",
      {},
      `${heading} (${number(pairs.length)}) `,
      pairs.length && html("small", {}, meaning),
    ),
    list,
    more,
  );
}
