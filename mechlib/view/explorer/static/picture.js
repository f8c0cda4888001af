// Links and their arrows in a panel: the whole linkage, or one free body.
// The links' own lengths are in half-widths of a bar, with y up; the panel's are in pixels, with y down.

import { arrowOffset, makeArrow, polygon } from "./arrows.js";
import { room, svg } from "./dom.js";
import { along, around, makeLabel, placeLabels } from "./labels.js";
import { at, gapAt } from "./numbers.js";

// Where the point `local` of a link is at frame k. A link that is `alone` turns about its centre.
function placed(link, [u, v], k, alone) {
  const [cos, sin] = [Math.cos(at(link.angle, k)), Math.sin(at(link.angle, k))];
  const [x, y] = alone ? [u - link.centre[0], v - link.centre[1]] : [u, v];
  const [x0, y0] = alone ? [0, 0] : link.cg.map((column) => at(column, k));
  return [x0 + x * cos - y * sin, y0 + x * sin + y * cos];
}

function tail(frames, arrow, k, alone) {
  const [x, y] = placed(
    frames.links.find((link) => link.number === arrow.link),
    [0, 0],
    k,
    alone,
  );
  return [x + at(arrow.arm[0], k), y + at(arrow.arm[1], k)];
}

// The largest zoom, up to `most`, at which `box` and the arrows of the whole cycle stay inside the panel.
// The links shrink only so far to make room for the longest arrows.
function fit(frames, { box, arrows, scale, alone, most = Infinity }, { width, height, em }) {
  const [across, down] = [
    [
      [box[0], 0],
      [box[2], 0],
    ],
    [
      [-box[1], 0],
      [-box[3], 0],
    ],
  ];
  for (const arrow of arrows.filter(({ role }) => role !== "position")) {
    for (let k = 0; k < frames.count; k += 4) {
      const [x, y] = tail(frames, arrow, k, alone);
      const { dx, dy, hollow } = arrow.value.length === 2 ? arrowOffset(arrow, k, scale) : { dx: 0, dy: 0 };
      const ring = arrow.value.length === 1 ? em : 0;
      if (hollow || !Number.isFinite(x + dx)) continue;
      across.push([x, dx - ring], [x, dx + ring]);
      down.push([-y, dy - ring], [-y, dy + ring]);
    }
  }
  const ends = (items, zoom) => {
    const places = items.map(([place, offset]) => place * zoom + offset);
    return [places.reduce((a, b) => Math.min(a, b)), places.reduce((a, b) => Math.max(a, b))];
  };
  const fits = (items, zoom, size) => ends(items, zoom).reduce((low, high) => high - low) <= size - 0.8 * em;
  const span = (items) =>
    ends(
      items.map(([place]) => [place, 0]),
      1,
    ).reduce((low, high) => high - low);
  let high = Math.min(most, width / span(across), height / span(down));
  let low = 0.58 * high;
  for (let n = 0; n < 8; n++) {
    const zoom = (low + high) / 2;
    if (fits(across, zoom, width) && fits(down, zoom, height)) low = zoom;
    else high = zoom;
  }
  const origin = (items, size) => (size - ends(items, low).reduce((a, b) => a + b)) / 2;
  return { zoom: low, x0: origin(across, width), y0: origin(down, height) };
}

function markShape(kind, zoom, em) {
  const r = Math.max(0.2 * em, Math.min(0.6 * zoom, 0.45 * em));
  if (kind !== "cg") return svg("circle", { class: `mlx-${kind}`, r: kind === "pin" ? r : 0.75 * r });
  const g = Math.max(0.3 * em, 1.15 * r);
  const quarters = svg("path", { d: `M0 0H${g}A${g} ${g} 0 0 0 0 ${-g}V${g}A${g} ${g} 0 0 1 ${-g} 0Z` });
  return svg("g", { class: "mlx-cg" }, svg("circle", { r: g }), quarters);
}

// Fills `panel` and returns its zoom, and a function that shows frame k.
// `what` has links, arrows, box and scale, and may have traces, alone, most and lit (a link's number).
export function picture(panel, frames, what) {
  const space = room(panel);
  const { em } = space;
  const { links, alone, lit } = what;
  const { zoom, x0, y0 } = fit(frames, what, space);
  const pixel = ([x, y]) => [x0 + x * zoom, y0 - y * zoom];
  const scale = {
    ...what.scale,
    limits: { ...what.scale.limits, length: (what.scale.reach / zoom) * frames.unit },
  };
  const dim = (number) => (lit && number !== lit ? "mlx-dim" : undefined);

  const [webs, bodies] = [true, false].map((web) =>
    links.map((link) => {
      const parts = link.parts.filter(({ role }) => (role === "web") === web);
      const paths = parts.map(({ role, d }) => svg("path", { class: `mlx-${role}`, d }));
      return svg("g", { class: dim(link.number), fill: link.colour, "data-link": link.number }, paths);
    }),
  );
  const traces = (what.traces ?? []).map(({ link, place, faint }) => {
    const carrier = links.find(({ number }) => number === link);
    const points = Array.from({ length: frames.count }, (_, k) => pixel(placed(carrier, place, k)));
    return svg("path", { class: faint ? "mlx-track" : "mlx-trace", d: polygon(points, "") });
  });
  const named = new Set();
  const marks = links.flatMap((link) =>
    link.marks.flatMap(({ kind, name, symbol, place }) => {
      if (named.has(name)) return [];
      named.add(name);
      const label = kind !== "cg" && !alone ? makeLabel(symbol, em, { class: "mlx-point-label" }) : null;
      return { link, place, label, kind, element: markShape(kind, zoom, em) };
    }),
  );
  marks.sort((a, b) => (b.kind === "cg") - (a.kind === "cg"));
  const numbers = links
    .filter((link) => link.number !== 1 && !alone)
    .map((link) => ({ link, label: makeLabel([`${link.number}`, ""], em, { class: "mlx-number" }) }));
  const rings = [];
  const arrows = what.arrows.map((arrow) => {
    const [x, y] = pixel(tail(frames, arrow, frames.input.solved, alone));
    const ring = rings.filter(([u, v]) => Math.hypot(x - u, y - v) < 1.5 * em).length;
    if (arrow.value.length === 1) rings.push([x, y]);
    return { arrow, ...makeArrow(arrow, frames, scale, ring) };
  });
  const labels = [...numbers, ...marks, ...arrows].map(({ label }) => label?.element);
  const layers = [webs, bodies, traces, marks.map((m) => m.element), arrows.map((a) => a.element), labels];
  panel.replaceChildren(svg("svg", { role: "img", "aria-label": what.description }, layers));

  const blocks = links.map(({ marks }) => !alone && marks.every(({ place }) => `${place}` === `${marks[0].place}`));

  function show(k) {
    const where = (link, local) => pixel(placed(link, local, k, alone));
    const [wishes, obstacles] = [[], alone ? along(0, 0.7 * em, 3 * em, 0.7 * em, 3, em / 2) : []]; // its caption
    links.forEach((link, n) => {
      const [x, y] = where(link, [0, 0]);
      const degrees = (at(link.angle, k) * 180) / Math.PI;
      const transform = `translate(${x} ${y}) scale(${zoom} ${-zoom}) rotate(${degrees})`;
      for (const group of [webs[n], bodies[n]]) group.setAttribute("transform", transform);
      if (link.number === 1) return;
      if (blocks[n]) obstacles.push(...around(x, y, 2 * zoom, 8));
      for (const { place } of link.marks) {
        obstacles.push(...along(...where(link, link.middle), ...where(link, place), 0.25, em / 2));
      }
    });
    const spots = marks.map(({ link, place, element }) => {
      const [x, y] = where(link, place);
      element.setAttribute("transform", `translate(${x} ${y})`);
      obstacles.push([x, y, 4]);
      return [x, y];
    });
    for (const { arrow, draw } of arrows) {
      const [x, y] = gapAt(frames, k) ? [NaN, NaN] : pixel(tail(frames, arrow, k, alone));
      wishes.push(draw(k, x, y, obstacles));
    }
    marks.forEach(({ link, label }, n) => {
      const [x, y] = spots[n];
      const [angle, clear] = link.number === 1 ? [Math.PI, 2 * zoom + 2] : [-Math.PI / 2, zoom + 3];
      if (label) wishes.push({ label, x, y, angle, clear });
    });
    for (const { link, label } of numbers) {
      const [x, y] = where(link, link.middle);
      wishes.push({ label, x, y, angle: -at(link.angle, k) - Math.PI / 2, clear: zoom + 3 });
    }
    placeLabels(wishes.filter(Boolean), obstacles, space);
  }

  return { zoom, show };
}
