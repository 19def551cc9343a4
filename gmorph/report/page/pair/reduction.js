// Reaction graphs side by side, and the merges and deletes between them.

import { command } from "command.js";
import { run } from "data.js";
import { byId, html, number, replace } from "dom.js";
import { statusOf } from "links.js";
import { drawNetwork, laidOut, mirroredLike } from "network.js";

const view = byId("graphs");

view.addEventListener("mouseover", ({ target }) => {
  const image = target.closest("[data-image]")?.dataset.image;
  for (const lit of view.querySelectorAll(".lit")) lit.classList.remove("lit");
  for (const same of view.querySelectorAll(`[data-image="${image}"]`)) same.classList.add("lit");
});

function cleared(graphs, footer) {
  byId("inferred").hidden = !graphs.some(({ inferred }) => inferred.length);
  replace(byId("operations"), footer).scrollTop = 0;
  return replace(byId("networks"));
}

export const showGraph = (model, graph) => drawNetwork(cleared([graph]), model, laidOut(graph));

export function showGraphs(source, target, graphs) {
  const [from, to] = graphs.map(laidOut);
  const image = from.images[target.at];
  const reduction = image && markReduction(image, to);
  const parent = cleared(
    graphs,
    image ? operationTable(from, to, reduction) : withoutMapping(source, target),
  );
  drawNetwork(parent, source, from, reduction?.sourceMarks);
  drawNetwork(parent, target, image ? mirroredLike(to, from, image) : to, reduction?.targetMarks);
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
