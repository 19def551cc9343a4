// One diagram on a card: detailed models on the left, their reductions to the right.

import { planDiagram } from "arrows.js";
import { models as allModels, sizeInWords } from "data.js";
import { counted, svg } from "dom.js";
import { chanceInWords, evidenceOf, hundredths, isUndecided, kinshipOf, reduces } from "links.js";
import { BOX_WIDTH, ROW_HEIGHT, place } from "placing.js";
import { leadingTo, toPair, toScope } from "route.js";
import { font, shortened, twoLines, widthOf } from "text.js";

const TEXT_WIDTH = BOX_WIDTH - 16;
const PADDING = 16;
const HEADING = 56;
const HEADING_FONT = font(15, 600);
const TITLE_FONT = font(12);
const NOTE_FONT = font(10.5);
const REMARK_FONT = font(12);

/** The card's element and size. `group` has a name, members and perhaps the key of its own view. */
export function drawCard(group, level, room) {
  const plan = planDiagram(group, level, room);
  const content = place(plan, room.width - 2 * PADDING);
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
      [...plan.linked, ...plan.loose].map(drawBox),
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
  if (kind === "near") {
    const score = hundredths(kinshipOf(source, target).score);
    return `${source.name} ${reduces(source, target) ? "→" : "and"} ${target.name}: relatives, ${score}`;
  }
  const evidence = evidenceOf(source, target);
  const verdict = evidence ? `score ${hundredths(evidence.score)}` : "a reduction";
  const chance = evidence?.chance ? `, ${chanceInWords(evidence.chance)}` : "";
  return `${source.name} → ${target.name}: ${kind === "undecided" ? kind : verdict}${chance}`;
}

function drawArrow({ from, to, source, target, kind, path: d }) {
  const show = kind === "near" ? "differences" : undefined;
  const element = svg(
    "a",
    {
      class: `arrow ${kind}${kind === "near" && reduces(source, target) ? " reduces" : ""}`,
      ...leadingTo(toPair(source, target, show)),
    },
    svg("title", {}, titleOf(source, target, kind)),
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
  const name = shortened(
    model.name === model.title ? "" : model.name,
    TEXT_WIDTH - widthOf(size, NOTE_FONT) - 6,
    NOTE_FONT,
  );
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
