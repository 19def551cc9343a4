// One diagram on a card: detailed models on the left, their reductions to the right.

import { planDiagram } from "arrows.js";
import { countsOf, models as allModels, sizeInWords } from "data.js";
import { counted, svg } from "dom.js";
import { chanceInWords, evidenceOf, hundredths, isUndecided, kinshipOf } from "links.js";
import { BOX_WIDTH, ROW_HEIGHT, place } from "placing.js";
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
    ),
  );
  return { element, width, height };
}

const undecidedAgainst = (model) =>
  allModels.filter((other) => isUndecided(model, other) || isUndecided(other, model));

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

function titleOf(source, target, kind) {
  if (kind === "kin") {
    return `${source.name} and ${target.name}: relatives, ${hundredths(kinshipOf(source, target).score)}`;
  }
  const evidence = evidenceOf(source, target);
  const verdict = evidence ? `score ${hundredths(evidence.score)}` : "a reduction";
  const chance = evidence?.chance ? `, ${chanceInWords(evidence.chance)}` : "";
  return `${source.name} → ${target.name}: ${kind === "undecided" ? kind : verdict}${chance}`;
}

function drawArrow({ from, to, source, target, kind, path: d }) {
  const show = kind === "kin" ? "differences" : undefined;
  const element = svg(
    "a",
    {
      class: `arrow ${kind}`,
      ...leadingTo(toPair(source, target, show)),
    },
    svg("title", {}, titleOf(source, target, kind)),
    svg("path", { class: "reach", d }),
    svg("path", { class: "line", d }),
  );
  return Object.assign(element, { models: [...from.models, ...to.models] });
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
