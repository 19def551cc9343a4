// The state of the page lives in its address, so that Back works and any view can be linked to.
//
//   view    hierarchy (the default), distances, graph or pair
//   scope   which hierarchy: a family's number, "others", "all", or "around" the model `centre`
//   level   the position of the control that lets in weaker reductions
//   page    of a hierarchy that is too long for one
//   model   the model in the side panel;  source, target: the pair
//   show    what of the pair: graphs (with the reduction, if there is one) or differences

export const route = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** The address of the current state with some changes. */
export function address(changes) {
  const entries = Object.entries({ ...route(), ...changes });
  return `#${new URLSearchParams(entries.filter(([, value]) => value !== undefined))}`;
}

export function go(changes) {
  location.hash = address(changes);
}

const NO_PAIR = { source: undefined, target: undefined, show: undefined };

export const toView = (view) => ({ ...NO_PAIR, view });

export const toScope = (scope, centre) => ({
  ...toView(undefined),
  scope,
  centre: centre?.name,
  page: undefined,
});

export const toPair = (source, target, show) => ({
  view: "pair",
  source: source.name,
  target: target.name,
  show,
});

/** Select a model and show it in its family, or else among its own reductions. */
export const toModel = (model) => ({
  ...(model.family ? toScope(model.family.key) : toScope("around", model)),
  model: model.name,
});

/** Attributes that make an `a` element lead to a state, reckoned from the state at the click. */
export const leadingTo = (changes) => ({
  href: address(changes),
  click(event) {
    event.preventDefault();
    go(changes);
  },
});
