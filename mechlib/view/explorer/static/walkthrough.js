// One link's three equations, and the matrix equation with that link's rows lit.

import { html, htmlSymbol, setText } from "./dom.js";
import { at, digits, gapAt } from "./numbers.js";

const SUMS = [
  ["ΣF", "x"],
  ["ΣF", "y"],
  ["ΣM", "G"],
];

// The entries of A x = b at frame k, as text in the chosen units.
function entries(frames, units, k) {
  const { rows, unknowns } = frames.matrix;
  const shown = (text) => (gapAt(frames, k) ? "–" : text);
  const a = (row, column, figures = 4) => {
    const [above, below] = [rows[row].kind, unknowns[column].kind];
    const factor = units.factor(above) / units.factor(below);
    const typical = above === below ? 1 : frames.noise.length * factor;
    return shown(digits(at(rows[row].entries[column], k) * factor, figures, typical));
  };
  const value = ({ value, kind }) => shown(units.number(at(value, k), kind));
  return { a, x: (column) => value(unknowns[column]), b: (row) => value(rows[row]) };
}

// Fills `panel`, and returns a function that shows frame k.
export function equations(panel, frames, link, units) {
  const { rows, unknowns } = frames.matrix;
  const first = rows.findIndex((row) => row.link === link.number);
  const lines = link.equations.map((markup, axis) => {
    const symbols = html("div");
    // The markup is from mechlib.view.equations, which escapes every name. A line breaks only between terms.
    symbols.innerHTML = markup.replace(/(?<=[>+−=)]) (?![+−=])/g, "\u00a0");
    const numbers = html("div", { class: "mlx-numbers", "data-equation": axis });
    return {
      numbers,
      row: html("tr", {}, html("th", {}, htmlSymbol(SUMS[axis])), html("td", {}, symbols, numbers)),
    };
  });
  panel.replaceChildren(
    html(
      "table",
      {},
      html(
        "tbody",
        {},
        lines.map(({ row }) => row),
      ),
    ),
  );

  return (k) => {
    const { a, x, b } = entries(frames, units, k);
    lines.forEach(({ numbers }, axis) => {
      const row = first + axis;
      const term = (column) => {
        const [, minus, size] = /^(−?)(.*)/.exec(a(row, column));
        return size === "0"
          ? ""
          : ` ${minus || "+"}\u00a0${size === "1" ? "" : `${size}\u00a0`}(${x(column)})`;
      };
      const sum =
        unknowns
          .map((_, column) => term(column))
          .join("")
          .replace(/^ \+?\s?/, "") || "0";
      setText(
        numbers,
        gapAt(frames, k) ? "–" : `${sum} =\u00a0${b(row)}\u00a0${units.label(rows[row].kind)}`,
      );
    });
  };
}

// Fills `panel`, and returns a function that shows frame k. `choose(number)` is called on a click.
export function matrix(panel, frames, link, units, choose) {
  const { rows, unknowns } = frames.matrix;
  const used = unknowns.map((_, column) =>
    rows.some((row) => row.link === link.number && row.entries[column] !== 0),
  );
  const lit = (on) => (on ? " mlx-lit" : "");
  const last = unknowns.length - 1;
  const roomy = unknowns.length <= 9; // a larger matrix has no room for its column of unknowns
  const lines = rows.map((row, n) => {
    const mine = lit(row.link === link.number);
    const edges = (column) => (column === 0 ? " mlx-opens" : "") + (column === last ? " mlx-closes" : "");
    const cells = row.entries.map((entry, column) =>
      html("td", { class: (entry === 0 ? "mlx-nought" : "") + edges(column) + mine }),
    );
    const size = html("td", { class: `mlx-closes${lit(used[n])}` });
    const name = html("th", { class: `mlx-opens${lit(used[n])}` }, htmlSymbol(unknowns[n].symbol));
    const known = html("td", { class: `mlx-opens mlx-closes${mine}` });
    const sign = (text) => html("td", { class: "mlx-sign" }, n === Math.floor(rows.length / 2) && text);
    const element = html(
      "tr",
      { "data-row-of": row.link, click: () => choose(row.link) },
      html(
        "th",
        { class: mine, scope: "row" },
        n % 3 === 0 && `link ${row.link}\u2002`,
        htmlSymbol(SUMS[n % 3]),
      ),
      cells,
      roomy ? [sign("×"), name, size, sign("=")] : sign(html("i", {}, "x\u00a0=")),
      known,
    );
    return { element, cells, size, known };
  });
  const names = unknowns.map(({ symbol }, n) =>
    html("th", { class: lit(used[n]), scope: "col" }, htmlSymbol(symbol)),
  );
  const note = ["length", "force", "torque"].map(units.label).join(", ");
  const head = html(
    "tr",
    {},
    html("th"),
    names,
    roomy && html("td", { colspan: 5, class: "mlx-unit" }, `units: ${note}`),
  );
  panel.replaceChildren(
    html(
      "table",
      {},
      html("thead", {}, head),
      html(
        "tbody",
        {},
        lines.map((l) => l.element),
      ),
    ),
  );

  return (k) => {
    const { a, x, b } = entries(frames, units, k);
    lines.forEach(({ cells, size, known }, row) => {
      cells.forEach((cell, column) => setText(cell, a(row, column, roomy ? 4 : 3)));
      setText(size, x(row));
      setText(known, b(row));
    });
  };
}
