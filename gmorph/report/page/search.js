// The search box: finds models by id, name, family or the name of a species.

import { models, noteOn } from "data.js";
import { byId, html, number, replace } from "dom.js";
import { leadingTo, toModel } from "route.js";

const { document } = globalThis;

const MOST_RESULTS = 30;

const box = byId("search");
const results = byId("results");

const entries = models.map((model) => ({
  model,
  // From the most telling field to the least.
  fields: [model.name, model.title, model.family?.name ?? "", model.terms.join("\n")].map((field) =>
    field.toLowerCase(),
  ),
}));

/** The models that have every word somewhere, those with the words in telling fields first. */
function find(words) {
  const rank = (fields, word) => {
    const at = fields.findIndex((field) => field.includes(word));
    return at < 0 ? Infinity : at + (fields[0] === word ? 0 : fields[0].endsWith(word) ? 0.5 : 1);
  };
  return entries
    .map(({ model, fields }) => ({
      model,
      rank: words.reduce((sum, word) => sum + rank(fields, word), 0),
    }))
    .filter((found) => found.rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ model }) => model);
}

function entry(model, words) {
  const species = model.terms.filter((term) => words.some((w) => term.toLowerCase().includes(w)));
  const note = [noteOn(model), species.length && `has ${species.slice(0, 3).join(", ")}`];
  return html(
    "a",
    { class: "name", ...leadingTo(toModel(model)) },
    model.title,
    html("small", {}, note.filter(Boolean).join(" · ")),
  );
}

function update() {
  const words = box.value.toLowerCase().split(/\s+/).filter(Boolean);
  const found = find(words);
  results.hidden = !words.length;
  replace(
    results,
    found.slice(0, MOST_RESULTS).map((model) => entry(model, words)),
    found.length > MOST_RESULTS && html("p", {}, `and ${number(found.length - MOST_RESULTS)} more`),
    !found.length && html("p", {}, "No model matches."),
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
