// The state of the page lives in its address, so that Back works and any view can be linked to.
//
//   view    hierarchy (the default), distances, graph or pair
//   family  which hierarchy, by name; or else
//   scope   a family's number, "others", "all", or "around" the model `centre`
//   level   the position of the control that lets in more arrows
//   at      the middle and the scale of a picture that the reader has moved
//   off     the heatmap's options that are switched off
//   page    of a hierarchy that is too long for one
//   model   the model in the side panel;  source, target: the pair
//   show    what of the pair: graphs (with the reduction, if there is one), near or differences

const { history } = globalThis;

// Browsers limit how often an address may change, so a moving picture's place waits here.
const SETTLING_MS = 200;
let waiting = {};
let timer;

export const route = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** The address of the current state with some changes. */
export function address(changes) {
  const entries = Object.entries({ ...route(), ...waiting, ...changes });
  return `#${new URLSearchParams(entries.filter(([, value]) => value !== undefined))}`;
}

/** Put into the address what the page already shows. */
export function remember(changes) {
  Object.assign(waiting, changes);
  clearTimeout(timer);
  timer = setTimeout(settle, SETTLING_MS);
}

function settle() {
  if (Object.keys(waiting).length) history.replaceState(null, "", address());
  waiting = {};
}

addEventListener("popstate", () => (waiting = {}));

export function go(changes) {
  settle();
  location.hash = address(changes);
}

const NO_PAIR = { source: undefined, target: undefined, show: undefined };

export const toView = (view) => ({ ...NO_PAIR, view });

export const toScope = (scope, centre) => ({
  ...toView(undefined),
  scope,
  family: undefined,
  centre: centre?.name,
  page: undefined,
  at: undefined,
});

/** A family goes by its name, which outlasts its rank. */
export const toGroup = ({ key, name }) => (key ? toScope(key) : { ...toScope(), family: name });

export const toPair = (source, target, show) => ({
  view: "pair",
  source: source.name,
  target: target.name,
  show,
});

/** Select a model and show it in its family, or else among its own reductions. */
export const toModel = (model) => ({
  ...(model.family ? toGroup(model.family) : toScope("around", model)),
  model: model.name,
});

/** Attributes that make an `a` element lead to a state, reckoned from the state at the click. */
export const leadingTo = (changes) => ({
  href: address(changes),
  click(event) {
    event.currentTarget.setAttribute("href", address(changes));
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(changes);
  },
});
