// The table of numbers at the present frame.

import { html, htmlSymbol, setText } from "./dom.js";
import { at, gapAt, sizeAt } from "./numbers.js";

// Fills `panel` with one row for each quantity, and returns a function that shows frame k.
export function readout(panel, frames, quantities, units) {
  const vectors = quantities.some(({ value }) => value.length === 2);
  const rows = quantities.map((quantity) => {
    const { name, value } = quantity;
    const parts = value.length === 2 ? [`${name}x`, `${name}y`] : [];
    return { quantity, cells: [...parts, name].map((key) => html("td", { "data-name": key })) };
  });
  const line = ({ quantity, cells }) =>
    html(
      "tr",
      {},
      html("th", { scope: "row", colspan: vectors && cells.length === 1 && 3 }, htmlSymbol(quantity.symbol)),
      cells,
      html("td", { class: "mlx-unit" }, units.label(quantity.kind)),
    );
  const headings = ["", ...(vectors ? ["x", "y", "size"] : ["value"]), ""];
  const head = html(
    "thead",
    {},
    html(
      "tr",
      {},
      headings.map((word) => html("th", { scope: "col" }, word)),
    ),
  );
  panel.replaceChildren(html("table", {}, head, html("tbody", {}, rows.map(line))));

  return (k) => {
    for (const { quantity, cells } of rows) {
      const { kind, value } = quantity;
      const size = sizeAt(value, k);
      const values = value.length === 2 ? [at(value[0], k), at(value[1], k), size] : [size];
      cells.forEach((cell, n) =>
        setText(cell, gapAt(frames, k) ? "–" : units.number(values[n], kind, 5, size)),
      );
    }
  };
}
