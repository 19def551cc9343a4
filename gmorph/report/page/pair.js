// The pair view: two reaction graphs side by side, and the merges and deletes between them.

import { run, shelved } from "data.js";
import { boundsOf, inWords } from "distances.js";
import { byId, html, number, percent, replace } from "dom.js";
import * as links from "links.js";
import { drawNetwork, laidOut, mirroredLike } from "network.js";
import { leadingTo, toPair } from "route.js";

const view = byId("pair");
const VERDICTS = {
  yes: "reduces to",
  no: "does not reduce to",
  unknown: "may or may not reduce to",
};

view.addEventListener("mouseover", ({ target }) => {
  const image = target.closest("[data-image]")?.dataset.image;
  for (const lit of view.querySelectorAll(".lit")) lit.classList.remove("lit");
  for (const same of view.querySelectorAll(`[data-image="${image}"]`)) same.classList.add("lit");
});

function fill(heading, facts, footer) {
  replace(byId("pair-heading"), heading);
  replace(
    byId("pair-facts"),
    facts.filter(Boolean).map((fact) => html("span", {}, fact)),
  );
  replace(byId("operations"), footer).scrollTop = 0;
  return replace(byId("networks"));
}

export async function prepareGraph(model) {
  const graph = laidOut(await shelved("graphs", model));
  return () => drawNetwork(fill(`Reaction graph of ${model.name}`, []), model, graph);
}

export async function preparePair(source, target) {
  await links.load([source, target]);
  const graphs = await Promise.all([source, target].map((model) => shelved("graphs", model)));
  const bounds = await boundsOf(source, target);
  return () => showPair(source, target, graphs.map(laidOut), bounds);
}

function showPair(source, target, graphs, bounds) {
  const [from, to] = graphs;
  const image = from.images[target.at];
  const reduction = image && markReduction(image, to);
  const heading = [
    source.name,
    html("em", {}, ` ${VERDICTS[links.statusOf(source, target)]} `),
    target.name,
  ];
  const footer = image ? operationTable(from, to, reduction) : withoutMapping(source, target);
  const isRaw = image && !from.refined.includes(target.at);
  const caveat = isRaw && "This is the first mapping found; gmorph reduce looks for the best.";
  const parent = fill(heading, [...factsOf(source, target, bounds), caveat], footer);
  drawNetwork(parent, source, from, reduction?.sourceMarks);
  drawNetwork(parent, target, image ? mirroredLike(to, from, image) : to, reduction?.targetMarks);
}

function factsOf(source, target, bounds) {
  const evidence = links.evidenceOf(source, target);
  const reverse = html("a", leadingTo(toPair(target, source)), links.statusOf(target, source));
  return [
    evidence &&
      `${evidence.strong ? "Strong" : "Weaker"}, score ${links.hundredths(evidence.score)}`,
    links.reduces(source, target) &&
      `${percent(target.order / source.order)} of the source survives`,
    evidence &&
      `${number(evidence.sameSpecies)} of ${number(target.species)} species keep their identity`,
    bounds && `Distance ${inWords(bounds)}`,
    ["The other way: ", reverse],
  ];
}

function markReduction(image, target) {
  const preimages = target.ids.map(() => []);
  image.forEach((to, from) => preimages[to]?.push(from));
  const { colours } = run;
  let merges = 0;
  const targetMarks = preimages.map(({ length }, to) =>
    length > 1
      ? { image: to, colour: colours[merges % colours.length], merge: ++merges }
      : { image: to },
  );
  const sourceMarks = image.map((to) => targetMarks[to] ?? { deleted: true });
  return { preimages, sourceMarks, targetMarks };
}

function operationTable(source, target, { preimages, sourceMarks, targetMarks }) {
  const row = (mark, operation, vertices, becomes) =>
    html(
      "tr",
      { "data-image": mark.image },
      html("th", { scope: "row" }, swatch(mark), operation),
      html(
        "td",
        {},
        vertices.map((vertex) => named(source, vertex)),
      ),
      html("td", {}, becomes),
    );
  const kindOf = (graph, vertex) => (graph.captions[vertex] ? "species" : "reactions");
  const rowsOf = (kind) => {
    const marks = targetMarks.filter(({ image }) => kindOf(target, image) === kind);
    const keptRow = (mark) =>
      row(mark, mark.merge ? "Merge" : "Keep", preimages[mark.image], named(target, mark.image));
    const deleted = [...sourceMarks.keys()].filter(
      (vertex) => sourceMarks[vertex].deleted && kindOf(source, vertex) === kind,
    );
    const headings = ["Operation", `Source ${kind}`, `Target ${kind}`];
    return html(
      "tbody",
      {},
      html(
        "tr",
        {},
        headings.map((text) => html("th", { scope: "col" }, text)),
      ),
      marks.filter((mark) => mark.merge).map(keptRow),
      deleted.length && row({ deleted: true }, `Delete ${number(deleted.length)}`, deleted, "–"),
      marks.filter((mark) => !mark.merge).map(keptRow),
    );
  };
  return html("table", {}, ["species", "reactions"].map(rowsOf));
}

function swatch({ deleted, merge, colour }) {
  const style = colour && `background: ${colour}`;
  return html("span", { class: deleted ? "swatch deleted" : "swatch", style }, merge && `${merge}`);
}

function named({ ids, names }, vertex) {
  const id = names[vertex] !== ids[vertex] && html("small", {}, ` (${ids[vertex]})`);
  return html("span", { class: "named" }, names[vertex], id);
}

function withoutMapping(source, target) {
  const status = links.statusOf(source, target);
  if (status === "no") return html("p", {}, "It is proved that there is no such reduction.");
  if (status === "unknown") {
    const advice = "Repeat the run with a larger timeout and budget to search further.";
    return html("p", {}, `Undecided: the search found neither a mapping nor a proof. ${advice}`);
  }
  const quoted = (word) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const words = [run.outdir, source.name, target.name].map(quoted).join(" ");
  return [
    html(
      "p",
      {},
      "To stay small, the report holds only the leading mappings. This draws the pair's:",
    ),
    html("pre", {}, `gmorph mapping ${words} --draw reduction.svg`),
  ];
}
