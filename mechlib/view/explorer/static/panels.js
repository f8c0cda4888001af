// The explorer's panels, laid out afresh whenever the data, a switch or the room changes.

import { hollowEntry, keyEntry } from "./arrows.js";
import { html, htmlSymbol, room, setText } from "./dom.js";
import { picture } from "./picture.js";
import { plot } from "./plot.js";
import { readout } from "./readout.js";
import { equations, matrix } from "./walkthrough.js";

const KEY_ROLES = { force: "joint", velocity: "velocity", acceleration: "acceleration" };

export function panels(view, actions) {
  const box = (name, ...children) => html("div", { class: `mlx-${name}` }, ...children);
  const [linkage, linkageKey, bodies, bodiesKey] = [box("canvas"), box("key"), box("cells"), box("key")];
  const [numbers, written, grid, steps, across] = ["readout", "equations", "matrix", "steps", "across"].map(
    (n) => box(n),
  );
  const plots = [0, 1].map((n) => {
    const change = () => actions.plot(n, choice.value);
    const choice = html("select", { "aria-label": `${n ? "Lower" : "Upper"} plot`, change });
    const [note, canvas] = [html("span", { class: "mlx-note" }), box("canvas")];
    return { choice, note, canvas, element: box("plot", box("heading", choice, note), canvas) };
  });
  const notice = html("div", { class: "mlx-notice", role: "status" });
  const step = (text, by) => html("button", { type: "button", click: () => actions.step(by) }, text);
  const stepper = box("heading", step("‹ Previous", -1), steps, step("Next ›", 1));
  const element = box(
    "panels",
    box("linkage", linkage, linkageKey, notice),
    box("bodies", bodies, bodiesKey),
    box(
      "plots",
      plots.map((part) => part.element),
      across,
    ),
    numbers,
    box("written", stepper, written),
    grid,
  );

  // `held` lists the frames that set the scales: the present ones, and perhaps those of the start.
  function layout(held, units) {
    const [frames] = held;
    const moving = frames.links.filter(({ number }) => number !== 1).sort((a, b) => a.number - b.number);
    const link =
      view.walking && frames.loaded && (moving.find(({ number }) => number === view.link) ?? moving[0]);
    element.dataset.mode = link ? "walk" : frames.loaded ? "forces" : "motion";
    const [left, bottom, right, top] = held.at(-1).box;
    element.dataset.shape =
      moving.length > 3 ? "many" : right - left < 1.55 * (top - bottom) ? "tall" : "wide";
    const largest = (kind) => Math.max(...held.map(({ limits }) => limits[kind] ?? 0)) / view.magnified;
    const limits = Object.fromEntries(Object.keys(frames.limits).map((kind) => [kind, largest(kind)]));

    // Tables first: the pictures take the room that is left.
    const shows = link ? walkTables(frames, link, moving, units) : [numbersTable(frames, units)];
    const cells = frames.loaded ? bodyCells(link ? [link] : moving) : [];
    for (const key of [linkageKey, bodiesKey]) key.replaceChildren();
    if (!link) plots.forEach((part, n) => plotHeading(part, n, held, units));
    shows.push(
      linkagePicture(held, limits, units, link),
      ...bodyPictures(frames, cells, limits, units, link),
    );
    if (!link)
      shows.push(
        ...plots.map(({ canvas }, n) => plot(canvas, curves(held, n), units, frames.curves[n], actions.seek)),
      );
    return shows;
  }

  function curves(held, n) {
    const found = held.map((frames) => ({
      frames,
      quantity: frames.quantities.find((q) => q.name === view.plots[n]),
    }));
    return found.filter(({ quantity }) => quantity);
  }

  function plotHeading({ choice, note }, n, held, units) {
    const [frames] = held;
    const plain = ([letter, below]) =>
      letter + (/^\d+$/.test(below) ? below.replace(/\d/g, (d) => "₀₁₂₃₄₅₆₇₈₉"[d]) : below);
    const words = ({ symbol, value }) => (value.length === 2 ? `|${plain(symbol)}|` : plain(symbol));
    const option = (q) => html("option", { value: q.name }, `${words(q)} (${units.label(q.kind)})`);
    choice.replaceChildren(...frames.quantities.map(option));
    choice.value = view.plots[n];
    const [{ quantity }] = curves(held, n);
    const { kind, cut, summary } = quantity;
    const figures = Object.entries(cut ? {} : summary).map(
      ([word, value]) => `${word} ${units.number(value, kind, 3, 1e6 * Math.abs(summary.peak))}`,
    ); // a mean below a ten-thousandth of the peak is only the error of the steps
    setText(note, [...figures, cut && "spike cut off"].filter(Boolean).join("\u2002"));
    across.replaceChildren(
      `${frames.input.words} `,
      ...htmlSymbol(frames.input.symbol),
      ` (${units.label(frames.input.kind)})`,
      held.length > 1 ? "\u2003╌ start" : "",
    );
  }

  function numbersTable(frames, units) {
    const layers = [...view.layers].reverse().concat("always"); // what was switched on last comes first
    const rows = layers.flatMap((name) => frames.quantities.filter(({ layer }) => layer === name));
    const plotted = frames.quantities.filter((q) => view.plots.includes(q.name) && !rows.includes(q));
    return readout(numbers, frames, [...plotted, ...rows], units);
  }

  function walkTables(frames, link, moving, units) {
    element.style.setProperty("--mlx-lit", link.colour);
    setText(steps, `Link ${link.number} (${moving.indexOf(link) + 1} of ${moving.length})`);
    return [equations(written, frames, link, units), matrix(grid, frames, link, units, actions.choose)];
  }

  function linkagePicture(held, limits, units, link) {
    const [frames] = held;
    const moves = (arrow) => arrow.link === link.number && ["velocity", "acceleration"].includes(arrow.role);
    const arrows = [...view.layers]
      .flatMap((name) => frames.layers[name])
      .filter((arrow) => !link || moves(arrow));
    const edge = (n, pick) => pick(...held.map((other) => (other.box[n] * other.unit) / frames.unit));
    const { width, height, em } = room(linkage);
    const scale = { limits, em, reach: 0.24 * Math.sqrt(width * height) };
    const { zoom, show } = picture(linkage, frames, {
      links: frames.links,
      arrows,
      box: [edge(0, Math.min), edge(1, Math.min), edge(2, Math.max), edge(3, Math.max)],
      scale,
      traces: link ? [] : frames.traces,
      lit: link?.number,
      description: "The linkage, to scale",
    });
    linkageKey.append(
      keyEntry("length", "", zoom / frames.unit, units, em),
      ...arrowKeys(arrows, scale, units),
    );
    if (arrows.length) linkageKey.append(hollowEntry(em));
    return show;
  }

  function bodyCells(links) {
    const cells = links.map((link) => ({ link, canvas: box("canvas") }));
    const cell = ({ link, canvas }) => box("cell", canvas, html("span", {}, `link ${link.number}`));
    bodies.replaceChildren(...cells.map(cell));
    return cells;
  }

  // The forces on all free bodies share one scale. Each link is as large as its cell allows.
  function bodyPictures(frames, cells, limits, units, walked) {
    if (!cells.length) return [];
    const { width, height, em } = room(cells[0].canvas);
    const scale = { limits, em, reach: 0.33 * Math.min(width, height) };
    const wanted = ({ role }) =>
      role === "inertia" ? view.layers.has("inertia") : role !== "position" || walked;
    const shows = cells.map(({ link, canvas }) => {
      const what = {
        links: [link],
        arrows: link.arrows.filter(wanted),
        box: link.box,
        alone: true,
        most: (walked ? 0.9 : 0.55) * em,
      };
      return picture(canvas, frames, { ...what, scale, description: `Free body of link ${link.number}` })
        .show;
    });
    const heading = html("b", {}, walked ? "Free body" : "Free bodies");
    bodiesKey.append(
      heading,
      ...arrowKeys(
        cells.flatMap(({ link }) => link.arrows),
        scale,
        units,
      ),
    );
    return shows;
  }

  return { element, linkage, notice, layout };
}

function arrowKeys(arrows, scale, units) {
  const kinds = Object.keys(KEY_ROLES).filter((kind) => arrows.some((arrow) => arrow.kind === kind));
  return kinds.map((kind) =>
    keyEntry(kind, KEY_ROLES[kind], scale.reach / scale.limits[kind], units, scale.em),
  );
}
