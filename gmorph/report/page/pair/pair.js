// The page of a pair: what is known of it, and either its differences or its two graphs.

import { shelved } from "data.js";
import { findDifferences, showDifferences } from "differences.js";
import { boundsOf, closeness, inWords } from "distances.js";
import { byId, html, number, percent, replace } from "dom.js";
import * as links from "links.js";
import { matchingsOf, showGraph, showGraphs } from "reduction.js";
import { go, leadingTo, toPair } from "route.js";

const VERDICTS = {
  yes: "reduces to",
  no: "does not reduce to",
  unknown: "may or may not reduce to",
};

const CHANCES = {
  rare: "the degrees alone seldom give this reduction",
  common: "the shape alone may be a coincidence",
  open: "inconclusive",
};

function frame(shown, heading, otherWay, facts = [], tabs = {}) {
  for (const part of ["graphs", "differences"])
    byId(part).hidden = (part === "differences") !== (shown === "differences");
  replace(byId("pair-heading"), heading);
  replace(byId("other-way"), otherWay);
  replace(
    byId("pair-facts"),
    facts.filter(Boolean).map((fact) => html("span", {}, fact)),
  );
  const tab = ([show, text]) =>
    html("button", { "aria-pressed": `${show === shown}`, click: () => go({ show }) }, text);
  replace(byId("pair-tabs"), Object.entries(tabs).map(tab));
}

export async function prepareGraph(model) {
  const graph = await shelved("graphs", model);
  return () => {
    frame("graphs", `Reaction graph of ${model.name}`);
    showGraph(model, graph);
  };
}

/**
 * The source is A throughout. The page follows the strong reduction, or else the near one, and
 * unless the address says otherwise it opens on that mapping.
 */
export async function preparePair(source, target, show) {
  await links.load([source, target]);
  const graphs = await Promise.all([source, target].map((model) => shelved("graphs", model)));
  const { exact, near } = matchingsOf(target, graphs);
  const nearly = links.nearOf(source, target);
  const isStrong = links.isStrong(source, target);
  const [bounds, differences] = await Promise.all([
    boundsOf(source, target),
    findDifferences(source, target, (isStrong ? exact : near)?.image, exact?.image),
  ]);
  const tabs = {
    differences: "Differences",
    ...(nearly && { near: nearly.exceptions ? "Near reduction" : "As aligned" }),
    ...((exact || !nearly) && {
      graphs: !exact ? "Both graphs" : nearly ? "Exact reduction" : "Reduction",
    }),
  };
  const usual = nearly ? "near" : differences.pair && !exact ? "differences" : "graphs";
  const shown = Object.hasOwn(tabs, show) ? show : usual;
  const facts = [
    ...(shown === "graphs" ? evidenceFor(source, target, exact) : []),
    shown === "near" &&
      !nearly.exceptions &&
      "The alignment needs no exception, but the reduction is not strong",
    kinshipOf(source, target),
    bounds &&
      `Closeness in shape ${closeness(bounds, source, target)} (distance ${inWords(bounds)})`,
    shown === "graphs" &&
      exact &&
      !graphs[0].refined.includes(target.at) &&
      "This is the first mapping found; gmorph reduce looks for the best.",
    exact &&
      differences.pair &&
      !follows(differences.pair, exact.image) &&
      html(
        "b",
        {},
        `The ${nearly ? "exact " : ""}reduction is a weak one, and does not pair the models as the differences do.`,
      ),
  ];
  // With no exception, the near mapping is one more proof of a reduction.
  const isToldNear =
    nearly && shown !== "graphs" && (nearly.exceptions > 0 || !links.reduces(source, target));
  const heading = isToldNear ? nearSentence(source, target, nearly) : sentence(source, target);
  const back = links.isNear(target, source) && links.nearOf(target, source);
  const otherWay = [
    isToldNear && html("span", {}, "Exactly: ", answer(source, target)),
    html(
      "a",
      leadingTo(toPair(target, source, show)),
      "The other way: ",
      answer(target, source),
      back && `, near with ${links.exceptionsInWords(back)}`,
      " ›",
    ),
  ];
  return () => {
    frame(shown, heading, otherWay, facts, tabs);
    if (shown === "differences") showDifferences(differences);
    else showGraphs(source, target, graphs, shown === "near" ? near : exact, shown === "near");
  };
}

const follows = ({ pairs }, image) =>
  pairs.length === image.filter((to) => to >= 0).length &&
  pairs.every(([from, to]) => image[from] === to);

const nearSentence = (source, target, near) => [
  `${source.name} `,
  html("em", { class: "nearly" }, "nearly reduces to"),
  ` ${target.name}, with ${links.exceptionsInWords(near)}`,
];

function answer(source, target) {
  const status = links.statusOf(source, target);
  return html("em", { class: status }, status);
}

function sentence(source, target) {
  const status = links.statusOf(source, target);
  return [source.name, " ", html("em", { class: status }, VERDICTS[status]), " ", target.name];
}

function kinshipOf(a, b) {
  const kinship = links.kinshipOf(a, b);
  return kinship && `Kinship ${links.hundredths(kinship.score)}`;
}

function evidenceFor(source, target, matching) {
  if (!links.reduces(source, target)) return [];
  const survival = `${percent(target.order / source.order)} of the source survives`;
  const evidence = links.evidenceOf(source, target);
  if (!evidence) return [survival];
  const verdict = evidence.strong ? "Strong" : evidence.mayBeStrong ? "May be strong" : "Weaker";
  const identity = `${number(evidence.sameSpecies)} of ${number(target.species)} species keep their identity`;
  return [
    `${verdict}, score ${links.scoreInWords(evidence)}`,
    evidence.score < evidence.scoreUpper && "the search for the best mapping was not finished",
    survival,
    matching && !matching.verdicts ? "species not compared" : identity,
    evidence.unlike && html("b", { class: "unlike" }, links.unlikeInWords(evidence)),
    evidence.chance
      ? significance(evidence.chance)
      : evidence.strong > 0 && "not tested for chance",
  ];
}

function significance(chance) {
  const open = chance.unknown ? `, ${chance.unknown} unknown` : "";
  const trials = `${chance.yes} of ${chance.trials} rewired sources also reduce to it${open}`;
  return `${trials}; ${links.chanceInWords(chance)} (95%): ${CHANCES[chance.kind]}`;
}
