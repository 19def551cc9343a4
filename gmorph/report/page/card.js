// One diagram on a card: detailed models on the left, their reductions to the right.

import { planDiagram } from "arrows.js";
import { scoreOf, sizeInWords } from "data.js";
import { counted, svg } from "dom.js";
import { leadingTo, toPair, toScope } from "route.js";
import { font, shortened, twoLines, widthOf } from "text.js";

const BOX_WIDTH = 184;
const ROW_HEIGHT = 50;
const TEXT_WIDTH = BOX_WIDTH - 16;
const GAP = 10;
const PADDING = 16;
const HEADING = 56;
const TITLE_FONT = font(12);
const NOTE_FONT = font(10.5);
const REMARK_FONT = font(12);

const curve = d3
  .line(
    (point) => point.x,
    (point) => point.y,
  )
  .curve(d3.curveBumpX);

/** The card's element and size. `group` has a name, members and perhaps the key of its own view. */
export function drawCard(group, level, room) {
  const plan = planDiagram(group.members, level, room);
  const content = place(plan, room.width - 2 * PADDING);
  const remarks = remarksOn(group, plan);
  const width = Math.max(content.width, widthOf(remarks.join(""), REMARK_FONT)) + 2 * PADDING;
  const height = HEADING + content.height + PADDING;
  const name = shortened(group.name, width - 2 * PADDING, font(15, 600));
  const heading = svg("text", { class: "heading", x: PADDING, y: 25 }, name);
  const element = svg(
    "g",
    { class: "card" },
    svg("rect", { class: "sheet", width, height, rx: 10 }),
    svg("a", group.key ? leadingTo(toScope(group.key)) : {}, svg("title", {}, group.name), heading),
    svg(
      "text",
      { class: "remarks", x: PADDING, y: 43 },
      remarks[0],
      svg("tspan", { class: "undecided" }, remarks[1]),
    ),
    svg(
      "g",
      { transform: `translate(${PADDING},${HEADING})` },
      plan.arrows.toSorted((a, b) => a.strength - b.strength).map(drawArrow),
      plan.boxes.map(drawBox),
    ),
  );
  return { element, width, height };
}

function remarksOn(group, { undecided, arrowsLeftOut, guestsLeftOut }) {
  const leftOut = [
    arrowsLeftOut && counted(arrowsLeftOut, "arrow"),
    guestsLeftOut && counted(guestsLeftOut, "related model"),
  ].filter(Boolean);
  const size = group.remark ?? counted(group.members.length, "model");
  return [
    leftOut.length ? `${size} · ${leftOut.join(" and ")} not drawn` : size,
    undecided ? ` · ${counted(undecided, "undecided pair")}` : "",
  ];
}

/** Give every box a centre and every arrow its points. Boxes with no arrow fill a grid below. */
function place({ boxes, arrows }, mostWidth) {
  for (const box of boxes) {
    Object.assign(box, { width: BOX_WIDTH, height: ROW_HEIGHT * box.models.length });
  }
  const linked = new Set(arrows.flatMap(({ from, to }) => [from, to]));
  const layered = linked.size ? placeInLayers([...linked], arrows) : { width: 0, height: 0 };
  const loose = boxes.filter((box) => !linked.has(box));
  const top = layered.height && layered.height + 2 * GAP;
  const columns = Math.min(loose.length, Math.max(Math.floor(mostWidth / (BOX_WIDTH + GAP)), 1));
  const bottoms = Array(columns).fill(top);
  for (const box of loose) {
    const column = bottoms.indexOf(Math.min(...bottoms));
    box.x = column * (BOX_WIDTH + GAP) + BOX_WIDTH / 2;
    box.y = bottoms[column] + box.height / 2;
    bottoms[column] += box.height + GAP;
  }
  return {
    width: Math.max(layered.width, columns * (BOX_WIDTH + GAP) - GAP),
    height: Math.max(layered.height, Math.max(...bottoms) - GAP),
  };
}

function placeInLayers(boxes, arrows) {
  const graph = new dagre.graphlib.Graph();
  const ranksep = Math.min(40 + arrows.length, 110);
  graph.setGraph({ rankdir: "LR", nodesep: GAP + 2, edgesep: 6, ranksep });
  const key = (box) => `${box.models[0].at}`;
  const routes = arrows.map(() => ({}));
  for (const box of boxes) graph.setNode(key(box), box);
  arrows.forEach(({ from, to }, at) => graph.setEdge(key(from), key(to), routes[at]));
  dagre.layout(graph);
  arrows.forEach((arrow, at) => (arrow.points = course(arrow, routes[at].points)));
  return graph.graph();
}

/** An arrow leaves and meets boxes at their sides, and runs level through the layers between. */
function course({ from, to }, points) {
  const half = (Math.sign(to.x - from.x) * BOX_WIDTH) / 2;
  // Every second point of dagre's lies in a layer; the others lie in the gaps.
  const passes = points.slice(1, -1).filter((_, at) => at % 2);
  const port = (box, side, towards) => {
    const reach = box.height / 2 - 6;
    return { x: box.x + side, y: box.y + reach * Math.tanh((towards.y - box.y) / (reach + 110)) };
  };
  return [
    port(from, half, passes[0] ?? to),
    ...passes.flatMap(({ x, y }) => [-half, half].map((side) => ({ x: x + side, y }))),
    port(to, -half, passes.at(-1) ?? from),
  ];
}

function drawArrow({ from, to, source, target, kind, points }) {
  const d = curve(points);
  const verdict = kind === "undecided" ? "undecided" : `score ${scoreOf(source, target)}`;
  const element = svg(
    "a",
    { class: `arrow ${kind}`, ...leadingTo(toPair(source, target)) },
    svg("title", {}, `${source.name} → ${target.name}: ${verdict}`),
    svg("path", { class: "reach", d }),
    svg("path", { class: "line", d }),
  );
  return Object.assign(element, { models: [...from.models, ...to.models] });
}

function drawBox({ models, x, y, height, isGuest }) {
  return svg(
    "g",
    {
      class: isGuest ? "box guest" : "box",
      transform: `translate(${x - BOX_WIDTH / 2},${y - height / 2})`,
    },
    models.map(drawModel),
    svg("rect", { class: "outline", width: BOX_WIDTH, height, rx: 5 }),
  );
}

function drawModel(model, row) {
  const lines = twoLines(model.title, TEXT_WIDTH, TITLE_FONT);
  const size = `${model.species} + ${model.reactions}`;
  const name = shortened(model.name, TEXT_WIDTH - widthOf(size, NOTE_FONT) - 6, NOTE_FONT);
  const top = lines.length === 1 ? 22 : 15;
  const bottom = top + 14 * lines.length;
  const element = svg(
    "a",
    {
      class: "model",
      transform: `translate(0,${row * ROW_HEIGHT})`,
      ...leadingTo({ model: model.name }),
    },
    svg("title", {}, `${model.title}\n${model.name}: ${sizeInWords(model)}`),
    svg("rect", { width: BOX_WIDTH, height: ROW_HEIGHT, rx: 5 }),
    lines.map((line, at) => svg("text", { x: 8, y: top + 14 * at }, line)),
    svg("text", { class: "note", x: 8, y: bottom }, name),
    svg("text", { class: "note size", x: BOX_WIDTH - 8, y: bottom }, size),
  );
  return Object.assign(element, { models: [model] });
}
