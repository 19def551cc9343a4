// The hierarchy view: a card for each family, or one card for a chosen scope.

import { drawCard } from "card.js";
import { modelsByName, run } from "data.js";
import { byId, html, number, replace } from "dom.js";
import { groupOf, pageOf, pagesOf } from "groups.js";
import { load } from "links.js";
import { address, go, leadingTo, toScope } from "route.js";
import { Viewport } from "viewport.js";

const GAP = 16;
const READABLE_SCALE = 0.8;
const SMALLEST_SCALE = 0.6;
const ROOM_IN_OVERVIEW = { arrows: 60, undecided: 0, loose: 60, guests: 3 };
const ROOM_ALONE = { arrows: 160, undecided: 10, loose: Infinity, guests: 14 };

const viewport = Viewport.onSvg("Reduction hierarchy");
const control = byId("level");
let shown;

byId("hierarchy-picture").append(viewport.element);
control.max = run.levels.length - 1;
control.addEventListener("input", () => describeLevel(Number(control.value)));
control.addEventListener("change", () => location.replace(address({ level: control.value })));
viewport.element.addEventListener("keydown", (event) => {
  if (event.key === "Escape") go({ model: undefined });
});

export async function prepareHierarchy(state) {
  const group = groupOf(state);
  const level = levelOf(state, group);
  const pages = pagesOf(group);
  const page = pageOf(pages, state);
  await load(pages[page].flatMap(({ members }) => members));
  return () => {
    const wanted = JSON.stringify([state.scope, state.centre, level, page]);
    if (wanted !== shown) {
      shown = wanted;
      control.value = level;
      describeLevel(level);
      const home = group ? html("a", leadingTo(toScope()), "All families") : "All families";
      replace(byId("trail"), home, group && [" › ", group.name]);
      replace(byId("pages"), pages.length > 1 && pager(page + 1, pages.length));
      draw(pages[page], level, group ? ROOM_ALONE : ROOM_IN_OVERVIEW);
    }
    highlight(modelsByName.get(state.model));
  };
}

function pager(page, count) {
  const turn = (to, text, label) =>
    html(
      "button",
      { "aria-label": label, disabled: to < 1 || to > count, click: () => go({ page: to }) },
      text,
    );
  return [
    turn(page - 1, "‹", "Previous page"),
    ` Page ${number(page)} of ${number(count)} `,
    turn(page + 1, "›", "Next page"),
  ];
}

/** Until the reader chooses a level, one with no strong reduction to show lets in the others. */
function levelOf(state, group) {
  if (Number(state.level) in run.levels) return Number(state.level);
  return group?.members.some((model) => model.family) === false ? run.levels.length - 1 : 0;
}

function describeLevel(level) {
  const { least, count } = run.levels[level];
  const which = level === 0 ? "Strong only" : least ? `Score ≥ ${least.toFixed(2)}` : "All";
  replace(byId("level-name"), `${which}: ${number(count)} of ${number(run.levels.at(-1).count)}`);
}

function draw(groups, level, room) {
  const width = (viewport.size[0] - 40) / READABLE_SCALE;
  const cards = groups.map((group) => drawCard(group, level, { ...room, width }));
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
