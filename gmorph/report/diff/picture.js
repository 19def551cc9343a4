// The merged picture of two models.

import { boundsOf, drawArcs } from "arcs.js";
import { html, replace, svg } from "dom.js";
import { detour, layOut } from "layout.js";
import { around, fitsWhole, neighbourhoods, whole } from "scenes.js";
import { font, widthOf } from "text.js";
import { Viewport } from "viewport.js";

const SHORT_ARC = 56;
const LONGEST_IDLE_TAG = 8;
const TAG_FONT = font(9.5);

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
    else
      replace(this.pager, "No species or reaction changed. Choose a row to see its surroundings.");
  }

  /** Mark a node, after drawing its surroundings if it is not in the picture. */
  choose(node) {
    const stands = ([shown]) => (shown.original ?? shown) === node;
    if (!this.shapes.some(stands)) {
      const at = this.batches.findIndex((batch) => batch.includes(node));
      if (at >= 0) this.turnTo(at);
      else this.turnTo(this.at ?? 0, node);
    }
    for (const each of this.shapes) each[1].classList.toggle("chosen", stands(each));
    this.viewport.reveal(this.shapes.find(stands)[1]);
  }

  turnTo(at, single) {
    const count = this.batches.length;
    const step = (text, title, by) =>
      count > 1 &&
      html("button", { title, click: () => this.turnTo((at + by + count) % count) }, text);
    this.at = at;
    replace(
      this.pager,
      step("‹", "Previous", -1),
      step("›", "Next", 1),
      single
        ? `Around ${single.labels.flat().at(-1)}`
        : `Changed neighbourhoods only${count > 1 ? `: ${at + 1} of ${count}` : ""}`,
    );
    this.draw(around(single ? [single] : this.batches[at]));
  }

  draw({ nodes, links }) {
    const place = new Map(nodes.map((node, at) => [node, at]));
    const arcs = links.map(({ ends, role }) => {
      const [species, reaction] = ends.map((end) => place.get(end));
      return role === "product" ? [reaction, species] : [species, reaction];
    });
    this.shapes = [];
    if (!nodes.length) return;
    const graph = laidOut(nodes.map(captionOf), arcs, links);
    fanOut(graph, links);
    const kinds = new Map();
    links.forEach(({ status, role }, arc) => {
      const kind = `arcs ${status} ${role}`;
      kinds.set(kind, [...(kinds.get(kind) ?? []), arc]);
    });
    const tags = placedTags(nodes, graph);
    this.shapes = nodes.map((node, at) => [node, this.shapeOf(node, graph, at, tags.get(at))]);
    replace(
      this.viewport.content,
      [...kinds].map(([kind, its]) => drawArcs(graph, its, kind)),
      this.shapes.map(([, shape]) => shape),
    );
    const boxes = [...tags.values()].map((tag) => tag.box);
    const centres = [...graph.centres, ...boxes.map(([centre]) => centre)];
    const sizes = [...graph.sizes, ...boxes.map(([, size]) => size)];
    const bounds = boundsOf({ centres, sizes }, [...centres.keys()]);
    this.viewport.hold(bounds);
    this.viewport.frame(bounds);
  }

  shapeOf(node, { captions, sizes, centres }, at, tag) {
    const [width, height] = sizes[at];
    const isReaction = node.section === "reactions";
    const sign =
      !node.original && (node.altersNetwork ? SIGNS[node.status] : node.hasNewValues && "~");
    const remark = node.original ? "\nDrawn again at each of its reactions" : "";
    const versions = node.titles.flatMap((titles, side) =>
      titles.map((title, n) => `${"AB"[side]}: ${title}  ${node.details[side][n]}`),
    );
    return svg(
      "g",
      {
        class: `node ${node.section} ${node.status}${node.original ? " copy" : ""}`,
        transform: `translate(${centres[at]})`,
        click: () => this.onChoice(node.original ?? node),
      },
      svg("title", {}, versions.join("\n") + remark),
      svg("rect", {
        x: -width / 2,
        y: -height / 2,
        width,
        height,
        rx: isReaction ? 1 : 9,
        transform: isReaction && node.isReversible && "rotate(45)",
      }),
      !isReaction && svg("text", {}, captions[at]),
      tag && svg("text", { class: "tag", x: tag.x, y: tag.y }, tag.text),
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
function mainLabel({ status, labels: [ours, theirs] }) {
  return (["removed", "split"].includes(status) ? ours : theirs)[0] || "?";
}

const captionOf = (node) => (node.section === "reactions" ? "" : mainLabel(node));

/** A reaction's label goes on its first side that is clear. Changed reactions choose first. */
function placedTags(nodes, { centres, sizes }) {
  const taken = centres.map((centre, at) => [centre, sizes[at]]);
  const overlap = ([p, s], [q, t]) =>
    [0, 1].every((k) => Math.abs(p[k] - q[k]) < (s[k] + t[k]) / 2);
  const isChanged = (at) => Boolean(nodes[at].altersNetwork || nodes[at].hasNewValues);
  const tags = new Map();
  for (const at of [...nodes.keys()].sort((a, b) => isChanged(b) - isChanged(a))) {
    const text = mainLabel(nodes[at]);
    const longest = isChanged(at) ? 3 * LONGEST_IDLE_TAG : LONGEST_IDLE_TAG;
    if (nodes[at].section !== "reactions" || text.length > longest) continue;
    const width = widthOf(text, TAG_FONT);
    const boxAt = ({ x, y }) => [
      [centres[at][0] + x, centres[at][1] + y],
      [width + 2, 11],
    ];
    const sides = [1, -1].flatMap((sign) => [
      { x: 0, y: 16 * sign },
      { x: sign * (width / 2 + 12), y: 0 },
    ]);
    const side = sides.find((each) => !taken.some((box) => overlap(box, boxAt(each))));
    if (!side) continue;
    taken.push(boxAt(side));
    tags.set(at, { ...side, text, box: boxAt(side) });
  }
  return tags;
}

/** A modifier that acts within its own pathway, as a competing substrate does, would only tangle it. */
function laidOut(captions, arcs, links) {
  const leaders = [...captions.keys()];
  const leader = (at) => (leaders[at] === at ? at : (leaders[at] = leader(leaders[at])));
  const isFlow = (arc) => links[arc].role !== "modifier";
  for (const [tail, head] of arcs.filter((_, arc) => isFlow(arc)))
    leaders[leader(tail)] = leader(head);
  const firm = [...arcs.keys()].filter(
    (arc) => isFlow(arc) || leader(arcs[arc][0]) !== leader(arcs[arc][1]),
  );
  const graph = layOut(
    captions,
    firm.map((arc) => arcs[arc]),
    captions.length > 40 ? SHORT_ARC : undefined,
  );
  return { ...graph, arcs, bends: arcs.map((arc) => detour(graph, arc)) };
}

/** Links between the same two nodes, such as a reactant that became a modifier, must not overlap. */
function fanOut({ arcs, bends }, links) {
  const lanes = new Map();
  const laneOf = ({ status, role }) => `${status} ${role === "modifier"}`;
  const keys = arcs.map((ends) => `${Math.min(...ends)} ${Math.max(...ends)}`);
  keys.forEach((key, arc) =>
    lanes.set(key, [...new Set([...(lanes.get(key) ?? []), laneOf(links[arc])])]),
  );
  arcs.forEach(([tail, head], arc) => {
    const beside = lanes.get(keys[arc]);
    bends[arc] +=
      (tail < head ? 14 : -14) * (beside.indexOf(laneOf(links[arc])) - (beside.length - 1) / 2);
  });
}

function key() {
  const line = (kind) =>
    svg(
      "svg",
      { width: 26, height: 9, class: `arcs ${kind}` },
      svg("path", { class: "lines", d: "M0,4H26" }),
    );
  const item = (picture, text) => html("span", {}, picture, ` ${text}`);
  return html(
    "figcaption",
    { class: "legend" },
    item(html("i", { class: "swatch species" }), "species"),
    item(html("i", { class: "swatch" }), "reaction"),
    item(html("i", { class: "swatch reversible" }), "reversible"),
    item(html("i", { class: "swatch" }, "~"), "new value or law"),
    item(line("modifier"), "modifier, written {E}"),
    item(line("removed"), "only in A"),
    item(line("added"), "only in B"),
  );
}
