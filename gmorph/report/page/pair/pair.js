// The page of a pair: what is known of it, and either its differences or its two graphs.

import { shelved } from "data.js";
import { findDifferences, showDifferences } from "differences.js";
import { boundsOf, closeness, inWords } from "distances.js";
import { byId, html, number, percent, replace } from "dom.js";
import * as links from "links.js";
import { showGraph, showGraphs } from "reduction.js";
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
  for (const part of ["graphs", "differences"]) byId(part).hidden = part !== shown;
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

/** Unless the address says otherwise, a pair opens on its mapping, or else on its differences. */
export async function preparePair(source, target, show) {
  await links.load([source, target]);
  const [bounds, differences, ...graphs] = await Promise.all([
    boundsOf(source, target),
    findDifferences(source, target),
    shelved("graphs", source),
    shelved("graphs", target),
  ]);
  const isMapped = target.at in graphs[0].images;
  const tabs = { differences: "Differences", graphs: isMapped ? "Reduction" : "Both graphs" };
  const usual = differences.pair && !isMapped ? "differences" : "graphs";
  const shown = Object.hasOwn(tabs, show) ? show : usual;
  const facts = [
    ...(shown === "graphs" ? evidenceFor(source, target) : []),
    kinshipOf(source, target),
    bounds &&
      `Closeness in shape ${closeness(bounds, source, target)} (distance ${inWords(bounds)})`,
  ];
  if (shown === "graphs" && isMapped && !graphs[0].refined.includes(target.at)) {
    facts.push("This is the first mapping found; gmorph reduce looks for the best.");
  }
  return () => {
    frame(
      shown,
      sentence(source, target),
      html("a", leadingTo(toPair(target, source, show)), sentence(target, source)),
      facts,
      tabs,
    );
    if (shown === "graphs") showGraphs(source, target, graphs);
    else showDifferences(differences);
  };
}

function sentence(source, target) {
  const status = links.statusOf(source, target);
  return [source.name, " ", html("em", { class: status }, VERDICTS[status]), " ", target.name];
}

function kinshipOf(a, b) {
  const kinship = links.kinshipOf(a, b);
  return kinship && `Kinship ${links.hundredths(kinship.score)}`;
}

function evidenceFor(source, target) {
  if (!links.reduces(source, target)) return [];
  const survival = `${percent(target.order / source.order)} of the source survives`;
  const evidence = links.evidenceOf(source, target);
  if (!evidence) return [survival];
  const verdict = evidence.strong ? "Strong" : evidence.mayBeStrong ? "May be strong" : "Weaker";
  const atLeast = evidence.score < evidence.scoreUpper ? "at least " : "";
  return [
    `${verdict}, score ${links.scoreInWords(evidence)}`,
    atLeast && "the search for the best mapping was not finished",
    survival,
    `${atLeast}${number(evidence.sameSpecies)} of ${number(target.species)} species keep their identity`,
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
