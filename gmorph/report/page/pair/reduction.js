// Reaction graphs side by side, and the merges and deletes between them.

import { command } from "command.js";
import { run } from "data.js";
import { byId, counted, html, number, replace } from "dom.js";
import { statusOf } from "links.js";
import { drawNetwork, laidOut, mirroredLike } from "network.js";

const [SAME, UNLIKE] = [1, 2];

const view = byId("graphs");

view.addEventListener("mouseover", ({ target }) => {
  const image = target.closest("[data-image]")?.dataset.image;
  for (const lit of view.querySelectorAll(".lit")) lit.classList.remove("lit");
  for (const same of view.querySelectorAll(`[data-image="${image}"]`)) same.classList.add("lit");
});

function cleared(graphs, footer, { verdicts, exceptions } = {}) {
  byId("inferred").hidden = !graphs.some(({ inferred }) => inferred.length);
  byId("unlike").hidden = !verdicts?.includes(UNLIKE);
  byId("excepted").hidden = !exceptions;
  replace(byId("operations"), footer).scrollTop = 0;
  return replace(byId("networks"));
}

export const showGraph = (model, graph) => drawNetwork(cleared([graph]), model, laidOut(graph));

/** A matching has an `image`, and either the `verdicts` on it or its `exceptions`, if known. */
export function matchingsOf(target, [from, to]) {
  const [image, near] = [from.images[target.at], from.near[target.at]];
  const numbers = new Map(to.ids.map((id, at) => [id, at]));
  const mapping = new Map(Object.entries(near?.mapping ?? {}));
  return {
    exact: image && { image, verdicts: from.verdicts[target.at] },
    near: near && { ...near, image: from.ids.map((id) => numbers.get(mapping.get(id)) ?? -1) },
  };
}

export function showGraphs(source, target, graphs, matching, isNear) {
  const [from, to] = graphs.map(laidOut);
  if (!matching) {
    const parent = cleared(graphs, isNear ? withoutExceptions : withoutMapping(source, target));
    drawNetwork(parent, source, from);
    return drawNetwork(parent, target, to);
  }
  const { image, exceptions = [] } = matching;
  const reduction = markReduction(matching, to);
  const marks = [reduction.sourceMarks, reduction.targetMarks];
  const [ours, theirs] = [from, to].map(({ ids, arcs }, side) => {
    const concerned = new Set(exceptions.flatMap(({ vertices }) => vertices[side]));
    const excepted = new Set(exceptions.flatMap(({ arcs }) => arcs[side].map(String)));
    return [
      marks[side].map((mark, at) => ({ ...mark, isExcepted: concerned.has(ids[at]) })),
      [...arcs.keys()].filter((arc) => excepted.has(`${arcs[arc].map((end) => ids[end])}`)),
    ];
  });
  const footer = [exceptionList(exceptions), operationTable(from, to, reduction, matching)];
  const parent = cleared(graphs, footer, matching);
  drawNetwork(parent, source, from, ...ours);
  drawNetwork(parent, target, mirroredLike(to, from, image), ...theirs);
}

function markReduction({ image, verdicts = [] }, target) {
  const preimages = target.ids.map(() => []);
  image.forEach((to, from) => preimages[to]?.push(from));
  const { colours } = run;
  let merges = 0;
  const targetMarks = preimages.map(({ length }, to) =>
    length > 1
      ? { image: to, colour: colours[merges % colours.length], merge: ++merges }
      : { image: to },
  );
  const sourceMarks = image.map((to, from) =>
    to < 0 ? { deleted: true } : { ...targetMarks[to], isUnlike: verdicts[from] === UNLIKE },
  );
  return { preimages, sourceMarks, targetMarks };
}

const exceptionList = (exceptions) =>
  exceptions.length && [
    html(
      "h3",
      {},
      `The target has ${counted(exceptions.length, "exception")} to this map. It is evidence of kinship, and no proof`,
    ),
    html(
      "ol",
      { id: "exceptions" },
      exceptions.map(({ text }) => html("li", {}, text)),
    ),
  ];

function operationTable(source, target, { preimages, sourceMarks, targetMarks }, { verdicts }) {
  const has = (vertices, verdict) => vertices.some((vertex) => verdicts?.[vertex] === verdict);
  const row = (mark, operation, vertices, becomes) => {
    const kind = has(vertices, UNLIKE) ? "unlike" : has(vertices, SAME) && "same";
    return html(
      "tr",
      { "data-image": mark.image, class: kind },
      html("th", { scope: "row" }, swatch(mark), operation),
      html(
        "td",
        {},
        vertices.map((vertex) => named(source, vertex, sourceMarks[vertex].isUnlike)),
      ),
      html("td", {}, becomes),
      html("td", {}, kind === "same" ? "keeps its identity" : kind),
    );
  };
  const kindOf = (graph, vertex) => (graph.captions[vertex] ? "species" : "reactions");
  const rowsOf = (kind) => {
    const marks = targetMarks.filter(({ image }) => kindOf(target, image) === kind);
    const keptRow = (mark) => {
      const vertices = preimages[mark.image];
      const operation = ["Add", "Keep"][vertices.length] ?? "Merge";
      return row(mark, operation, vertices, named(target, mark.image));
    };
    const isNotable = ({ image }) => preimages[image].length !== 1 || has(preimages[image], UNLIKE);
    const deleted = [...sourceMarks.keys()].filter(
      (vertex) => sourceMarks[vertex].deleted && kindOf(source, vertex) === kind,
    );
    const headings = ["Operation", `Source ${kind}`, `Target ${kind}`, ""];
    return html(
      "tbody",
      {},
      html(
        "tr",
        {},
        headings.map((text) => html("th", { scope: "col" }, text)),
      ),
      marks.filter(isNotable).map(keptRow),
      deleted.length && row({ deleted: true }, `Delete ${number(deleted.length)}`, deleted, "–"),
      marks.filter((mark) => !isNotable(mark)).map(keptRow),
    );
  };
  return html("table", {}, ["species", "reactions"].map(rowsOf));
}

function swatch({ deleted, merge, colour }) {
  const style = colour && `background: ${colour}`;
  return html("span", { class: deleted ? "swatch deleted" : "swatch", style }, merge && `${merge}`);
}

function named({ ids, names }, vertex, isUnlike) {
  const id = names[vertex] !== ids[vertex] && html("small", {}, ` (${ids[vertex]})`);
  return html(
    "span",
    { class: isUnlike ? "named unlike" : "named" },
    isUnlike && "≠ ",
    names[vertex],
    id,
  );
}

const withoutExceptions =
  "To stay small, the report leaves out this mapping. near_reductions.tsv lists its exceptions.";

function withoutMapping(source, target) {
  const status = statusOf(source, target);
  if (status === "no") return html("p", {}, "It is proved that there is no such reduction.");
  if (status === "unknown") {
    const advice = "Repeat the run with a larger timeout and budget to search further.";
    return html("p", {}, `Undecided: the search found neither a mapping nor a proof. ${advice}`);
  }
  return [
    html(
      "p",
      {},
      "To stay small, the report holds only the leading mappings. To draw this one, run in this report's folder:",
    ),
    html("pre", {}, command("mapping", ".", source.name, target.name, "--draw", "reduction.svg")),
  ];
}
