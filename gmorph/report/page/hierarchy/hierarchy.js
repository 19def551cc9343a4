// The hierarchy view: the map of the families, or the card of a chosen group.

import { drawCard } from "card.js";
import { modelsByName, run } from "data.js";
import { byId, html, number, replace } from "dom.js";
import { groupOf, pageOf, pagesOf } from "groups.js";
import { load } from "links.js";
import { drawMap } from "map.js";
import { address, go, leadingTo, remember, toGroup, toScope } from "route.js";
import { MARGIN, Viewport } from "viewport.js";

const GAP = 16;
const READABLE_SCALE = 0.8;
// Before the run's own levels comes that of a family's outline.
const OUTLINE = -1;
const ROOM_IN_OVERVIEW = { arrows: 60, undecided: 0, loose: 60, guests: 3 };
const ROOM_ALONE = { arrows: 160, undecided: 10, loose: Infinity, guests: 14 };

const viewport = Viewport.onSvg("Reduction hierarchy");
const control = byId("level");
let shown;

byId("hierarchy-picture").append(viewport.element);
control.max = run.levels.length - 1;
control.addEventListener("input", () => describeLevel(Number(control.value)));
control.addEventListener("change", () =>
  location.replace(address({ level: control.value, at: undefined })),
);
viewport.watch((at) => remember({ at }));
viewport.element.addEventListener("keydown", (event) => {
  if (event.key === "Escape") go({ model: undefined });
});

export async function prepareHierarchy(state) {
  const group = groupOf(state);
  const level = levelOf(state, group);
  const pages = pagesOf(group);
  const page = pageOf(pages, state);
  const { groups } = pages[page];
  await load(groups.flatMap(({ members }) => members));
  return () =>
    viewport.arrange(() => {
      const wanted = JSON.stringify([group?.name, group?.key, level, page]);
      const isNew = wanted !== shown;
      if (isNew) {
        shown = wanted;
        control.min = groups.some(({ outline }) => outline) ? OUTLINE : 0;
        control.value = level;
        describeLevel(level);
        for (const part of ["levels", "arrow-legend"]) byId(part).hidden = !groups.length;
        byId("map-legend").hidden = groups.length > 0;
        const home = group ? html("a", leadingTo(toScope()), "All families") : "All families";
        replace(byId("trail"), home, group && [" › ", group.name]);
        replace(byId("pages"), pages.length > 1 && pager(page + 1, pages.length));
        replace(byId("ties"), tiesOf(group)).hidden = !group?.ties?.size;
        draw(pages[page], level, group ? ROOM_ALONE : ROOM_IN_OVERVIEW);
        viewport.place = state.at;
      }
      highlight(modelsByName.get(state.model), !(isNew && state.at));
    });
}

const tiesOf = (group) => [
  "Close to ",
  [...(group?.ties?.keys() ?? [])].map((family) =>
    html("a", leadingTo(toGroup(family)), family.name),
  ),
];

function pager(page, count) {
  const turn = (to, text, label) =>
    html(
      "button",
      {
        "aria-label": label,
        disabled: to < 1 || to > count,
        click: () => go({ page: to, at: undefined }),
      },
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
  if (!group || group.outline) return OUTLINE;
  return group.members.some((model) => model.family) ? 0 : run.levels.length - 1;
}

function describeLevel(level) {
  if (level === OUTLINE) return replace(byId("level-name"), "Main arrows");
  const { least, count } = run.levels[level];
  const which = level === 0 ? "Strong" : least ? `Score ≥ ${least.toFixed(2)}` : "All";
  replace(byId("level-name"), `${which}: ${number(count)} of ${number(run.levels.at(-1).count)}`);
}

function draw({ mapped, groups }, level, room) {
  const [across, down] = viewport.size.map((side) => side - 2 * MARGIN);
  const width = across / READABLE_SCALE;
  const cards = groups.map((group) =>
    drawCard(group, group.outline ? level : Math.max(level, 0), room),
  );
  const widest = Math.max(across, ...cards.map((card) => card.width));
  if (mapped.length) cards.unshift(drawMap(mapped, widest, groups.length ? 0 : down));
  const bounds = pack(cards, width);
  replace(
    viewport.content,
    cards.map(({ element }) => element),
  );
  viewport.hold(bounds);
  viewport.frame(bounds, READABLE_SCALE);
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

function highlight(model, mayMove) {
  for (const element of viewport.content.querySelectorAll(".model, .arrow, .tile")) {
    element.classList.toggle("selected", element.models.includes(model));
  }
  // A glow on every arrow would single out none, and only blur their colours.
  const isTelling = viewport.content.querySelector(".arrow:not(.selected)");
  viewport.content.classList.toggle("glowing", Boolean(isTelling));
  const selected = viewport.content.querySelectorAll(".model.selected");
  if (mayMove && selected.length === 1) viewport.reveal(selected[0]);
}
