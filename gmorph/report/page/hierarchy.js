// The hierarchy view: a card for each family, or one card for a chosen scope.

import { LEVELS, admits, countPairs } from "arrows.js";
import { drawCard } from "card.js";
import { families, isUndecided, models, modelsByName, run } from "data.js";
import { byId, counted, html, number, replace } from "dom.js";
import { address, go, leadingTo, toScope } from "route.js";
import { Viewport } from "viewport.js";

const GAP = 16;
const READABLE_SCALE = 0.8;
const SMALLEST_SCALE = 0.6;
const ROOM_IN_OVERVIEW = { arrows: 60, undecided: 0, loose: 60, guests: 3 };
const ROOM_ALONE = { arrows: 160, undecided: 10, loose: Infinity, guests: 14 };

const loners = models.filter((model) => !model.family);
const others = { name: "Models in no family", key: "others", members: loners };
const all = { name: "All models in one diagram", key: "all", members: models };

/** Everything that the side panel offers a hierarchy of. */
export const groups = [...families, ...(families.length && loners.length ? [others] : []), all];

const viewport = Viewport.onSvg("Reduction hierarchy");
const control = byId("level");
let shown;

byId("hierarchy-picture").append(viewport.element);
control.max = LEVELS.length - 1;
control.addEventListener("input", () => describeLevel(Number(control.value)));
control.addEventListener("change", () => location.replace(address({ level: control.value })));
viewport.element.addEventListener("keydown", (event) => {
  if (event.key === "Escape") go({ model: undefined });
});

export function showHierarchy(state) {
  const group = groupOf(state);
  const level = levelOf(state, group);
  const wanted = JSON.stringify([state.scope, state.centre, level]);
  if (wanted !== shown) {
    shown = wanted;
    control.value = level;
    describeLevel(level);
    replace(
      byId("trail"),
      group ? [html("a", leadingTo(toScope()), "All families"), " › ", group.name] : "All families",
    );
    draw(group, level);
  }
  highlight(modelsByName.get(state.model));
}

function groupOf({ scope, centre }) {
  const model = modelsByName.get(centre);
  if (scope !== "around" || !model) {
    return groups.find(({ key }) => key === scope) ?? (families.length ? undefined : all);
  }
  const undecided = models.filter(
    (other) => isUndecided(model, other) || isUndecided(other, model),
  );
  const remark = `Undecided against ${counted(undecided.length, "model")}`;
  return { name: `Around ${model.name}`, members: [model], remark };
}

/** Until the reader chooses a level, one with no strong reduction to show lets in the others. */
function levelOf(state, group) {
  if (Number(state.level) in LEVELS) return Number(state.level);
  return group?.members.some((model) => model.family) === false ? LEVELS.length - 1 : 0;
}

function describeLevel(level) {
  const admitted = countPairs(models, models, (source, target) => admits(level, source, target));
  const least = LEVELS[level];
  const which = level === 0 ? "Strong only" : least ? `Score ≥ ${least.toFixed(2)}` : "All";
  replace(byId("level-name"), `${which}: ${number(admitted)} of ${number(run.reductions)}`);
}

function draw(group, level) {
  const width = (viewport.size[0] - 40) / READABLE_SCALE;
  const cards = group
    ? [drawCard(group, level, { ...ROOM_ALONE, width })]
    : groups.slice(0, -1).map((each) => drawCard(each, level, { ...ROOM_IN_OVERVIEW, width }));
  const bounds = pack(cards, width);
  replace(
    viewport.content,
    cards.map(({ element }) => element),
  );
  viewport.hold(bounds);
  const scaleToFitAcross = (READABLE_SCALE * width) / bounds.width;
  viewport.frame(bounds, Math.max(Math.min(scaleToFitAcross, READABLE_SCALE), SMALLEST_SCALE));
}

/** Drop each card into the highest place where it fits. */
function pack(cards, mostWidth) {
  const placed = [];
  for (const card of cards) {
    const lefts = [0, ...placed.map(({ x, width }) => x + width + GAP)];
    const places = lefts
      .filter((x) => x === 0 || x + card.width <= mostWidth)
      .map((x) => {
        const above = placed.filter(
          (its) => its.x < x + card.width + GAP && x < its.x + its.width + GAP,
        );
        return { x, y: Math.max(0, ...above.map(({ y, height }) => y + height + GAP)) };
      });
    const [{ x, y }] = places.sort((a, b) => a.y - b.y || a.x - b.x);
    card.element.setAttribute("transform", `translate(${x},${y})`);
    placed.push({ ...card, x, y });
  }
  const width = Math.max(...placed.map((card) => card.x + card.width));
  const height = Math.max(...placed.map((card) => card.y + card.height));
  return { x: 0, y: 0, width, height };
}

function highlight(model) {
  for (const element of viewport.content.querySelectorAll(".model, .arrow")) {
    element.classList.toggle("selected", element.models.includes(model));
  }
  const selected = viewport.content.querySelectorAll(".model.selected");
  if (selected.length === 1) viewport.reveal(selected[0]);
}
