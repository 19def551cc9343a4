// The side panel: the summary and its list of families, or the selected model.

import { countsInWords, families, models, modelsByName, noteOn } from "data.js";
import { closeness, listedBounds } from "distances.js";
import { byId, counted, html, number, percent, replace } from "dom.js";
import { namedGroup, otherGroups } from "groups.js";
import * as links from "links.js";
import { leadingTo, toGroup, toModel, toPair, toScope, toView } from "route.js";

const { document } = globalThis;

const SHORT_LIST = 5;
const LONG_LIST = 300;
let familiesListed = 40;
let described;
let summaryTop = 0;

export async function preparePanel(state) {
  const model = modelsByName.get(state.model);
  if (model) await links.load([model]);
  return () => {
    const summary = byId("summary");
    if (!summary.hidden) summaryTop = summary.scrollTop;
    const hadFocus = document.activeElement.closest("aside, [role=search]");
    summary.hidden = Boolean(model);
    byId("model").hidden = !model;
    if (!model) listFamilies(state);
    else if (model !== described) replace(byId("model"), describe(model)).scrollTop = 0;
    summary.scrollTop = summaryTop;
    // What had the focus is gone, or has done its job.
    if (hadFocus && (model !== described || document.activeElement === document.body)) {
      const next = model ? "#model h2" : "#families [aria-current]";
      (document.querySelector(next) ?? summary).focus({ preventScroll: true });
    }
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

function groupEntry(group, state) {
  const { name, members } = group;
  return html(
    "li",
    {},
    html(
      "a",
      { ...leadingTo(toGroup(group)), "aria-current": group === namedGroup(state), title: name },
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
  const downhill = (other) => links.downhill(model, other);
  const variants = model.box?.filter((other) => other !== model && !isTwin(other)) ?? [];
  const undecided = models
    .flatMap((other) => [from(other), [other, model]])
    .filter((pair) => links.isUndecided(...pair));
  const near = [
    ...[...links.tableOf(model, "nearTargets").keys()].map(from),
    ...[...links.tableOf(model, "nearSources").keys()].map((other) => [other, model]),
  ]
    .filter((pair) => links.isNear(...pair))
    .sort((a, b) => links.strengthOf(...b) - links.strengthOf(...a));
  const direction = (source) => (source === model ? "child?" : "parent?");
  const list = (...parts) => pairList(model, ...parts);
  return [
    html("p", {}, link({ model: undefined }, "‹ Summary and families")),
    html(
      "h2",
      { tabindex: -1 },
      model.title.split(/(?<=_)/).map((part) => [part, html("wbr")]),
    ),
    model.name !== model.title && html("p", { class: "quiet" }, model.name),
    model.file && html("p", {}, `The file has ${countsInWords(model.file)}`),
    html(
      "p",
      {
        class: "quiet",
        title: "A reversible reaction counts twice, and a species in no reaction not at all",
      },
      `Its graph has ${countsInWords(model)}, ${counted(model.arcs, "arc")}`,
    ),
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
    list("Relatives", "by kinship", links.relativesOf(model).map(downhill), kinship, {
      note: (a, b) => sharedBy(model, a === model ? b : a),
      show: "differences",
    }),
    near.length &&
      list("Near reductions", "with their exceptions", near, exceptions, {
        note: (source) => (source === model ? "simpler form" : "more detailed form"),
      }),
    list("Parents", "direct or strong, by score", parents, score, { note: doubts }),
    list("Children", "direct or strong, by score", children, score, { note: doubts }),
    list(
      "Duplicates",
      "have the same graph",
      models.filter(isTwin).map(downhill),
      () => "compare",
      { show: "differences" },
    ),
    variants.length &&
      list("Variants", "share its box", variants.map(downhill), () => "compare", {
        show: "differences",
      }),
    list(
      "Nearest neighbours",
      "by closeness in shape",
      model.links.nearest.map((at) => downhill(models[at])),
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

const exceptions = (source, target) => `≈${links.nearOf(source, target).exceptions}`;

function doubts(source, target) {
  const evidence = links.evidenceOf(source, target) ?? {};
  const chance = evidence.chance && links.chanceInWords(evidence.chance);
  return [links.unlikeInWords(evidence), chance].filter(Boolean).join(" · ");
}

const nearness = (a, b) => closeness(listedBounds(a, b), a, b);

function nearAndFar(pairs) {
  pairs.sort((a, b) => links.proofStrengthOf(...b) - links.proofStrengthOf(...a));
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
