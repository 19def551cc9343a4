// The merged picture of two models.

import { boundsOf, drawArcs } from "arcs.js";
import { html, replace, svg } from "dom.js";
import { layOut } from "layout.js";
import { around, fitsWhole, neighbourhoods, whole } from "scenes.js";
import { Viewport } from "viewport.js";

/** Each status has a sign as well as a colour. */
export const SIGNS = {
  added: "+",
  removed: "−",
  merged: ">",
  split: "<",
  regrouped: "*",
  changed: "~",
  renamed: "=",
  unchanged: "",
};

export class Picture {
  /** `onChoice` gets the node that is clicked. */
  constructor(nodes, onChoice) {
    Object.assign(this, { nodes, onChoice, shapes: [] });
    this.viewport = Viewport.onSvg("Both models as one network");
    this.pager = html("div", { class: "pager" });
    this.element = html("figure", {}, this.viewport.element, this.pager, key());
  }

  /** Call it once `element` has its size. */
  start() {
    if (fitsWhole(this.nodes)) return this.draw(whole(this.nodes));
    this.batches = neighbourhoods(this.nodes);
    if (this.batches.length) this.turnTo(0);
    else replace(this.pager, "No species or reaction changed. Choose a row to see its surroundings.");
  }

  /** Mark a node, after drawing its surroundings if it is not in the picture. */
  choose(node) {
    if (!this.shapes.some(([shown]) => shown === node)) {
      const at = this.batches.findIndex((batch) => batch.includes(node));
      if (at >= 0) this.turnTo(at);
      else this.turnTo(this.at ?? 0, node);
    }
    for (const [shown, shape] of this.shapes) {
      shape.classList.toggle("chosen", (shown.original ?? shown) === node);
      if (shown === node) this.viewport.reveal(shape);
    }
  }

  turnTo(at, single) {
    const count = this.batches.length;
    const step = (text, title, by) =>
      count > 1 && html("button", { title, click: () => this.turnTo((at + by + count) % count) }, text);
    this.at = at;
    this.draw(around(single ? [single] : this.batches[at]));
    replace(
      this.pager,
      step("‹", "Previous", -1),
      step("›", "Next", 1),
      single
        ? `Around ${single.labels.flat().at(-1)}`
        : `Changed neighbourhoods only${count > 1 ? `: ${at + 1} of ${count}` : ""}`,
    );
  }

  draw({ nodes, links }) {
    const place = new Map(nodes.map((node, at) => [node, at]));
    const arcs = links.map(({ ends, role }) => {
      const [species, reaction] = ends.map((end) => place.get(end));
      return role === "product" ? [reaction, species] : [species, reaction];
    });
    this.shapes = [];
    if (!nodes.length) return;
    const graph = layOut(nodes.map(captionOf), arcs);
    fanOut(graph);
    const kinds = new Map();
    links.forEach(({ status, role }, arc) => {
      const kind = `arcs ${status} ${role}`;
      kinds.set(kind, [...(kinds.get(kind) ?? []), arc]);
    });
    this.shapes = nodes.map((node, at) => [node, this.shapeOf(node, graph, at)]);
    replace(
      this.viewport.content,
      [...kinds].map(([kind, its]) => drawArcs(graph, its, kind)),
      this.shapes.map(([, shape]) => shape),
    );
    const bounds = boundsOf(graph, [...nodes.keys()]);
    this.viewport.hold(bounds);
    this.viewport.frame(bounds);
  }

  shapeOf(node, { captions, sizes, centres }, at) {
    const [width, height] = sizes[at];
    const isReaction = node.subject === "reaction";
    const sign = node.status !== "renamed" && !node.original && SIGNS[node.status];
    const versions = node.titles.flatMap((titles, side) =>
      titles.map((title, n) => `${"AB"[side]}: ${title}  ${node.details[side][n]}`),
    );
    const name = (node.labels[1].length ? node.labels[1] : node.labels[0]).join(", ");
    return svg(
      "g",
      {
        class: `node ${node.subject} ${node.status}${node.original ? " copy" : ""}`,
        transform: `translate(${centres[at]})`,
        click: () => this.onChoice(node.original ?? node),
      },
      svg("title", {}, versions.join("\n")),
      svg("rect", {
        x: -width / 2,
        y: -height / 2,
        width,
        height,
        rx: isReaction ? 1 : 9,
        transform: isReaction && node.isReversible && "rotate(45)",
      }),
      !isReaction && svg("text", {}, captions[at]),
      isReaction && name.length <= 14 && svg("text", { class: "tag", y: 17 }, name),
      sign &&
        svg(
          "g",
          { class: "sign", transform: !isReaction && `translate(${width / 2 - 3},${-height / 2})` },
          !isReaction && svg("circle", { r: 6 }),
          svg("text", {}, sign),
        ),
    );
  }
}

/** B's label, or the one that stands for all the others. */
function captionOf({ subject, status, labels: [ours, theirs] }) {
  if (subject === "reaction") return "";
  return (["removed", "split"].includes(status) ? ours : theirs)[0] || "?";
}

/** Links between the same two nodes, such as a reactant that became a modifier, must not overlap. */
function fanOut({ arcs, bends }) {
  const parallel = new Map();
  arcs.forEach((ends, arc) => {
    const key = `${Math.min(...ends)} ${Math.max(...ends)}`;
    parallel.set(key, [...(parallel.get(key) ?? []), arc]);
  });
  for (const bundle of parallel.values()) {
    bundle.forEach((arc, n) => {
      const [tail, head] = arcs[arc];
      bends[arc] += (tail < head ? 14 : -14) * (n - (bundle.length - 1) / 2);
    });
  }
}

function key() {
  const line = (kind) =>
    svg("svg", { width: 26, height: 9, class: `arcs ${kind}` }, svg("path", { class: "lines", d: "M0,4H26" }));
  const item = (picture, text) => html("span", {}, picture, ` ${text}`);
  return html(
    "figcaption",
    { class: "legend" },
    item(html("i", { class: "swatch species" }), "species"),
    item(html("i", { class: "swatch" }), "reaction"),
    item(html("i", { class: "swatch reversible" }), "reversible"),
    item(line("modifier"), "modifier, {E} in equations"),
    item(line("removed"), "only in A"),
    item(line("added"), "only in B"),
  );
}
