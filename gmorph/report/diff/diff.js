// What differs between two models: a summary, one merged picture, and a table. See data.py.

import { html, number, replace } from "dom.js";
import { overlay } from "overlay.js";
import { Picture, SIGNS } from "picture.js";
import { HEADINGS, Table, rowsOf } from "rows.js";

/** Fill `parent`, a flex column that is in the document. */
export function showDiff(parent, modelA, modelB, pair) {
  const network = overlay([modelA, modelB], pair);
  const rows = rowsOf(network, pair);
  const choose = (node) => {
    picture.choose(node);
    table.choose(node.row);
  };
  const picture = new Picture(network.nodes, choose);
  const table = new Table(rows, choose);
  replace(
    parent,
    html(
      "div",
      { class: "diff" },
      summary(pair, pair.tally ?? tallied(rows), table),
      html("div", { class: "panes" }, picture.element, table.element),
      html("p", { class: "remarks" }, pair.remarks.join(" ")),
    ),
  );
  picture.start();
}

function tallied(rows) {
  const tally = {};
  for (const { subject, status } of rows) {
    tally[subject] ??= {};
    tally[subject][status] = (tally[subject][status] ?? 0) + 1;
  }
  return tally;
}

/** Each count is a button that narrows the table to what it counts. */
function summary({ verdict }, tally, table) {
  const buttons = [];
  const count = (subject, status) => {
    const click = () => {
      const isOn = button.getAttribute("aria-pressed") !== "true";
      for (const each of buttons) each.setAttribute("aria-pressed", isOn && each === button);
      table.restrict(isOn ? { subject, status } : null);
    };
    // With no verdict, only the networks were compared.
    const word = status === "unchanged" && !verdict ? "shared" : status;
    const button = html(
      "button",
      { class: status, "aria-pressed": "false", click },
      html("i", { class: "mark" }, SIGNS[status]),
      `${number(tally[subject][status])} ${word}`,
    );
    buttons.push(button);
    return button;
  };
  const ofSubject = (subject) =>
    html(
      "div",
      {},
      html("b", {}, HEADINGS[subject]),
      Object.keys(SIGNS)
        .filter((status) => tally[subject][status])
        .map((status) => count(subject, status)),
    );
  const subjects = Object.keys(HEADINGS).filter((subject) => tally[subject]);
  return html("div", { class: "summary" }, verdict && html("h2", {}, verdict), subjects.map(ofSubject));
}
