// Two aligned models as one network. A node is the species or reactions that stand for each other.

const OPPOSITE = { reactant: "product", product: "reactant", modifier: "modifier" };

/**
 * A node has its `members` and a link its `amounts` as a list for each model, A then B.
 * A link runs from a species to a reaction, whatever its `role`.
 */
export function overlay(models, pair) {
  const areModels = models.every((model) => !model.arcs);
  const reactionOf = models.map((model) => (areModels ? reactionsByVertex(model) : new Map()));
  const forward = (side, vertex) => reactionOf[side].get(vertex)?.[0] ?? vertex;
  const nodeOf = models.map((model, side) =>
    model.labels.map((_, vertex) => ({
      section: reactionOf[side].has(vertex) ? "reactions" : areModels ? "species" : "vertices",
      members: side ? [[], [vertex]] : [[vertex], []],
      evidence: new Set(),
      links: [],
    })),
  );
  pair.pairs.forEach((ends, at) => {
    const [kept, joined] = ends.map((vertex, side) => nodeOf[side][forward(side, vertex)]);
    kept.evidence.add(pair.phrases[pair.evidence[at]]);
    if (kept === joined) return;
    joined.members.forEach((vertices, side) => {
      kept.members[side].push(...vertices);
      for (const vertex of vertices) nodeOf[side][vertex] = kept;
    });
  });
  const isShown = (side) => (_, vertex) => forward(side, vertex) === vertex;
  const nodes = [...new Set(nodeOf.flatMap((its, side) => its.filter(isShown(side))))];
  nodes.forEach((node, number) => (node.number = number));

  const links = new Map();
  const link = (side, from, to, role, amount) => {
    const ends = [nodeOf[side][from], nodeOf[side][to]];
    const key = `${ends[0].number} ${ends[1].number} ${role}`;
    if (!links.has(key)) {
      links.set(key, { ends, role, amounts: [[], []] });
      for (const end of ends) end.links.push(links.get(key));
    }
    links.get(key).amounts[side].push(amount);
  };
  // A's reactions are turned to run as their partners in B do.
  const alike = pair.pairs.filter(([v, x]) => (forward(0, v) === v) === (forward(1, x) === x));
  const straight = new Set(alike.map(([v]) => forward(0, v)));
  models.forEach((model, side) => {
    for (const [tail, head] of model.arcs ?? []) link(side, tail, head, "reactant", 1);
    for (const [vertex, , reactants, products, modifiers] of model.reactions) {
      const isTurned = !side && nodeOf[0][vertex].members[1].length && !straight.has(vertex);
      const roles = { reactant: reactants, product: products, modifier: modifiers.map((s) => [s]) };
      for (const [role, amounts] of Object.entries(roles)) {
        for (const [s, n] of amounts) link(side, s, vertex, isTurned ? OPPOSITE[role] : role, n);
      }
    }
  });
  for (const each of links.values()) each.status = presence(each.amounts) ?? "unchanged";
  for (const node of nodes) describe(node, models, reactionOf);
  for (const node of nodes.filter((node) => node.section === "reactions")) joinCatalysts(node);
  return { nodes, nodeOf };
}

function reactionsByVertex({ reactions }) {
  const entries = reactions.flatMap((r) => r.slice(0, 2).map((vertex) => [vertex, r]));
  return new Map(entries.filter(([vertex]) => vertex >= 0));
}

/** The enzyme that the steps of a mechanism bind and release is the lumped reaction's modifier. */
function joinCatalysts(reaction) {
  if (reaction.members.flat().length < 3) return;
  for (const link of reaction.links.filter(({ role }) => role === "modifier")) {
    const [species] = link.ends;
    const steps = reaction.links.filter((other) => other !== link && other.ends[0] === species);
    const isElsewhere = ({ status }) => ![link.status, "unchanged"].includes(status);
    if (link.status === "unchanged" || steps.filter(isElsewhere).length < 2) continue;
    link.status = "unchanged";
    for (const end of link.ends) end.links = end.links.filter((other) => !steps.includes(other));
  }
}

const presence = ([a, b]) => (!a.length ? "added" : !b.length ? "removed" : undefined);

function describe(node, models, reactionOf) {
  const each = (told) =>
    node.members.map((its, side) => its.map((v) => told(models[side], v, side)));
  const [a, b] = node.members;
  const isReaction = node.section === "reactions";
  node.labels = each((model, vertex) => model.labels[vertex]);
  node.titles = each((model, vertex) => model.titles[vertex] || model.labels[vertex]);
  node.details = each((model, vertex, side) =>
    isReaction ? equation(model, reactionOf[side].get(vertex)) : placeOf(model, vertex),
  );
  const [was, is] = each((_, vertex, side) => reactionOf[side].get(vertex)?.[1] >= 0);
  node.isReversible = (is.length ? is : was).every(Boolean);
  const differs = ({ amounts }) =>
    `${amounts[0].length}${amounts[0]}` !== `${amounts[1].length}${amounts[1]}`;
  const isRewired = isReaction && (was[0] !== is[0] || node.links.some(differs));
  const regrouping = b.length === 1 ? "merged" : a.length === 1 ? "split" : "regrouped";
  const edit = isRewired
    ? "changed"
    : node.labels[0][0] !== node.labels[1][0]
      ? "renamed"
      : "unchanged";
  node.status = presence(node.members) ?? (a.length + b.length > 2 ? regrouping : edit);
  const hasNewArcs = node.section === "vertices" && node.links.some(differs);
  node.altersNetwork = hasNewArcs || !["renamed", "unchanged"].includes(node.status);
}

const placeOf = ({ places }, vertex) => (places[vertex] ? `in ${places[vertex]}` : "");

function equation({ labels }, [, backward, reactants, products, modifiers]) {
  const term = ([species, n]) => (n === 1 ? labels[species] : `${n ?? "?"} ${labels[species]}`);
  const side = (terms) => terms.map(term).join(" + ") || "∅";
  const helpers = modifiers.length
    ? ` {${modifiers.map((species) => labels[species]).join(", ")}}`
    : "";
  return `${side(reactants)} ${backward < 0 ? "→" : "⇌"} ${side(products)}${helpers}`;
}
