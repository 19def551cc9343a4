// One diagram on a card: detailed models on the left, their reductions to the right.

import { planDiagram } from "arrows.js";
import { countsOf, models as allModels, sizeInWords } from "data.js";
import { counted, svg } from "dom.js";
import * as links from "links.js";
import { BOX_WIDTH, ROW_HEIGHT, place, spotOn } from "placing.js";
import { leadingTo, toGroup, toPair } from "route.js";
import { font, shortened, twoLines, widthOf } from "text.js";

const TEXT_WIDTH = BOX_WIDTH - 12;
const PADDING = 12;
const HEADING = 56;
const HEADING_FONT = font(15, 600);
const TITLE_FONT = font(12);
const NOTE_FONT = font(11);
const REMARK_FONT = font(12);

/** The card's element and size. `group` has a name, members and perhaps an outline. */
export function drawCard(group, level, room) {
  const plan = planDiagram(group, level, room);
  const content = place(plan);
  const remarks = remarksOn(group, plan);
  const nameWidth = Math.min(widthOf(group.name, HEADING_FONT), 2 * BOX_WIDTH);
  const inner = Math.max(content.width, nameWidth, widthOf(remarks.join(""), REMARK_FONT));
  const width = inner + 2 * PADDING;
  const height = HEADING + content.height + PADDING;
  const name = shortened(group.name, inner, HEADING_FONT);
  const heading = svg("text", { class: "heading", x: PADDING, y: 25 }, name);
  const element = svg(
    "g",
    { class: "card" },
    svg("rect", { class: "sheet", width, height, rx: 10 }),
    svg("a", group.model ? {} : leadingTo(toGroup(group)), svg("title", {}, group.name), heading),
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
      drawCounts(plan.arrows),
    ),
  );
  return { element, width, height };
}

const undecidedAgainst = (model) =>
  allModels.filter((other) => links.isUndecided(model, other) || links.isUndecided(other, model));

function remarksOn(group, { undecided, leftOut }) {
  const missing = Object.entries(leftOut)
    .filter(([, count]) => count)
    .map(([noun, count]) => counted(count, noun));
  const size = group.model
    ? `Undecided against ${counted(undecidedAgainst(group.model).length, "model")}`
    : (group.remark ?? counted(group.members.length, "model"));
  return [
    missing.length ? `${size} · not drawn: ${missing.join(", ")}` : size,
    undecided ? ` · ${counted(undecided, "undecided pair")}` : "",
  ];
}

function meaningOf({ source, target, kind }) {
  if (kind === "undecided") return kind;
  if (kind === "kin") return `kinship ${links.hundredths(links.kinshipOf(source, target).score)}`;
  if (kind === "near") {
    return `near reduction, with ${links.exceptionsInWords(links.nearOf(source, target))}`;
  }
  const evidence = links.evidenceOf(source, target);
  if (!evidence) return "a reduction";
  const chance = evidence.chance && links.chanceInWords(evidence.chance);
  const facts = [`score ${links.scoreInWords(evidence)}`, links.unlikeInWords(evidence), chance];
  return facts.filter(Boolean).join(", ");
}

function linkOf(arrow, classes, ...content) {
  const { source, target, kind } = arrow;
  const show = kind === "kin" ? "differences" : undefined;
  const title = `${source.name} ${kind === "kin" ? "and" : "→"} ${target.name}: ${meaningOf(arrow)}`;
  const attributes = { class: `${classes} ${kind}`, ...leadingTo(toPair(source, target, show)) };
  return svg("a", attributes, svg("title", {}, title), content);
}

function drawArrow(arrow) {
  const paths = ["reach", "line"].map((part) => svg("path", { class: part, d: arrow.path }));
  const models = [...arrow.from.models, ...arrow.to.models];
  return Object.assign(linkOf(arrow, "arrow", paths), { models });
}

/** What speaks against an arrow stands on it: exceptions, or what it sends to something unlike. */
function drawCounts(arrows) {
  const taken = [];
  return arrows.map((arrow) => {
    const { source, target, kind } = arrow;
    const unlike = kind !== "kin" && links.evidenceOf(source, target)?.unlike;
    const text =
      kind === "near" ? `≈${links.nearOf(source, target).exceptions}` : unlike && `≠${unlike}`;
    if (!text) return null;
    const [{ x, y }, width] = [spotOn(arrow, taken), widthOf(text, NOTE_FONT) + 4];
    const pill = svg("rect", { x: x - width / 2, y: y - 7, width, height: 14, rx: 5 });
    return linkOf(arrow, "count", pill, svg("text", { x, y }, text));
  });
}

function drawBox({ rows, x, y, height, isGuest }) {
  return svg(
    "g",
    {
      class: isGuest ? "box guest" : "box",
      transform: `translate(${x - BOX_WIDTH / 2},${y - height / 2})`,
    },
    rows.map(drawRow),
    svg("rect", { class: "outline", width: BOX_WIDTH, height, rx: 5 }),
  );
}

/** The first model stands for its variants. */
function drawRow(models, row) {
  const [model, ...variants] = models;
  const lines = twoLines(model.title, TEXT_WIDTH, TITLE_FONT);
  const { species, reactions } = countsOf(model);
  const size = `${species} + ${reactions}`;
  const id = model.name === model.title ? "" : model.name.replace(/(?<=\D)0{4,}(?=\d)/, "…");
  const note = variants.length ? counted(models.length, "variant") : id;
  const name = shortened(note, TEXT_WIDTH - widthOf(size, NOTE_FONT) - 6, NOTE_FONT);
  const top = lines.length === 1 ? 20 : 14;
  const bottom = top + 13.5 * lines.length;
  const told = models.map((each) => `${each.title}\n${each.name}: ${sizeInWords(each)}`);
  const element = svg(
    "a",
    {
      class: variants.length ? "model folded" : "model",
      transform: `translate(0,${row * ROW_HEIGHT})`,
      ...leadingTo({ model: model.name }),
    },
    svg("title", {}, told.join("\n")),
    svg("rect", { width: BOX_WIDTH, height: ROW_HEIGHT, rx: 5 }),
    lines.map((line, at) => svg("text", { x: 6, y: top + 13.5 * at }, line)),
    svg("text", { class: "note", x: 6, y: bottom }, name),
    svg("text", { class: "note size", x: BOX_WIDTH - 6, y: bottom }, size),
  );
  return Object.assign(element, { models });
}
