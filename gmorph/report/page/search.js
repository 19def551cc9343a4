// The search box: finds families, skipped files, and models by id, name, family or species.

import { families, models, noteOn, skipped } from "data.js";
import { byId, counted, html, number, replace } from "dom.js";
import { leadingTo, toGroup, toModel } from "route.js";

const { document } = globalThis;

const MOST_RESULTS = 30;
const FILLERS = new Set(["et", "al", "and", "&"]);

const box = byId("search");
const results = byId("results");

/** Görlich, Goerlich and Gorlich read alike, and so do BIOMD0000000026 and BIOMD26. */
const plain = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/(?<=[aou])e/g, "")
    .replace(/(?<![\d.])0+(?=\d)/g, "");

/** `fields` go from the most telling to the least. */
const findable = (title, note, leads, fields, terms = []) => ({
  title,
  note,
  leads,
  terms,
  fields: [...fields, terms.join("\n")].map(plain),
});

let everything;
const listEverything = () => [
  ...families.map((family) => {
    const note = `Family of ${counted(family.members.length, "model")}`;
    return findable(family.name, note, { ...toGroup(family), model: undefined }, [family.name]);
  }),
  ...models.map((model) => {
    const fields = [model.name, model.title, model.family?.name ?? ""];
    return findable(model.title, noteOn(model), toModel(model), fields, model.terms);
  }),
  ...skipped.map(({ name, reason }) =>
    findable(name, `Skipped: ${reason}`, { model: name }, [name]),
  ),
];

/** What has every word somewhere, that with the words in telling fields first. */
function find(words) {
  const rank = (fields, word) => {
    const at = fields.findIndex((field) => field.includes(word));
    const isItsEnd = fields[0].endsWith(word) && !/\d/.test(fields[0].at(-word.length - 1));
    return at < 0 ? Infinity : at + (fields[0] === word ? 0 : isItsEnd ? 0.5 : 1);
  };
  return (everything ??= listEverything())
    .map((item) => ({ item, rank: words.reduce((sum, word) => sum + rank(item.fields, word), 0) }))
    .filter((found) => found.rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

function entry({ title, note, leads, terms }, words) {
  const species = terms.filter((term) => words.some((word) => plain(term).includes(word)));
  const has = species.length && ` · has ${species.slice(0, 3).join(", ")}`;
  return html("a", { class: "name", ...leadingTo(leads) }, title, html("small", {}, note, has));
}

function update() {
  const typed = plain(box.value)
    .split(/[.,;]*(?:\s+|$)/)
    .filter(Boolean);
  const words = typed.filter((word, at) => !at || !FILLERS.has(word));
  const found = find(words);
  results.hidden = !words.length;
  replace(
    results,
    found.slice(0, MOST_RESULTS).map((item) => entry(item, words)),
    found.length > MOST_RESULTS && html("p", {}, `and ${number(found.length - MOST_RESULTS)} more`),
    !found.length && html("p", {}, "Nothing matches."),
  );
}

function onKey(event) {
  const stops = [box, ...results.querySelectorAll("a")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    stops[stops.indexOf(event.target) + step]?.focus();
  } else if (event.key === "Enter" && event.target === box && !results.hidden) stops[1]?.click();
  else if (event.key === "Escape") results.hidden = true;
}

box.addEventListener("input", update);
box.addEventListener("focus", update);
box.parentElement.addEventListener("keydown", onKey);
document.addEventListener("click", (event) => {
  if (event.target !== box) results.hidden = true;
});
