// Straight arrows to scale, turning arrows, and the key to the scales. Lengths here are in pixels.

import { html, svg } from "./dom.js";
import { along, around, makeLabel } from "./labels.js";
import { at, digits, roundNumber } from "./numbers.js";

// An arrow that is too short to see or too long for its panel is drawn hollow, to show its direction only.
const SHORTEST = 0.6; // em
const STUB = 0.95; // em, what is drawn in place of a shorter one
const LONGEST = 1.15; // times the scale's reach

// `scale` is {limits, reach}: the value of each kind that is drawn `reach` pixels long.
export function arrowOffset(arrow, k, scale) {
  const [x, y] = arrow.value.map((column) => at(column, k) / scale.limits[arrow.kind]);
  const length = Math.hypot(x, y) * scale.reach;
  const drawn = length < SHORTEST * scale.em ? STUB * scale.em : Math.min(length, LONGEST * scale.reach);
  const exact = drawn === length || arrow.role === "position";
  const times = scale.reach * (exact ? 1 : drawn / length);
  return { dx: x * times, dy: -y * times, hollow: !exact };
}

// `ring` counts the turning arrows that already go round the same place.
export function makeArrow(arrow, frames, scale, ring) {
  const { em } = scale;
  const style = `--colour: var(--mlx-${arrow.role})`;
  const element = svg("path", {
    class: `mlx-arrow mlx-${arrow.role}-arrow`,
    style,
    "data-arrow": arrow.name,
  });
  const label = makeLabel(arrow.symbol, em, { class: "mlx-arrow-label", style });
  const weight = (arrow.role === "position" ? 0.6 : 1) * em;

  // Draws the arrow from (x, y), and returns where its label would like to be, or nothing if it is zero.
  function draw(k, x, y, obstacles) {
    const size = Math.hypot(...arrow.value.map((column) => at(column, k)));
    const shown = size > 1e-9 * frames.noise[arrow.kind] && Number.isFinite(x);
    element.style.display = label.element.style.display = shown ? "" : "none";
    if (!shown) return null;
    if (arrow.value.length === 1) {
      const radius = em * (1.25 + 0.6 * ring);
      const [d, tip] = turningPath(x, y, radius, Math.sign(at(arrow.value[0], k)), ring, em);
      element.setAttribute("d", d);
      obstacles.push(...around(x, y, radius, 12));
      return { label, x, y, angle: tip, clear: radius + 0.4 * em };
    }
    const { dx, dy, hollow } = arrowOffset(arrow, k, scale);
    const angle = Math.atan2(dy, dx);
    if (hollow) [x, y] = [x + 0.35 * em * Math.cos(angle), y + 0.35 * em * Math.sin(angle)]; // clear of its pin
    element.setAttribute("d", straightPath(x, y, dx, dy, weight));
    element.classList.toggle("mlx-hollow", hollow);
    obstacles.push(...along(x, y, x + dx, y + dy, 1.5, em / 2));
    if (arrow.role !== "position") return { label, x: x + dx, y: y + dy, angle, clear: 0.3 * em };
    return { label, x: x + dx / 2, y: y + dy / 2, angle: angle + Math.PI / 2, clear: 0.5 * em };
  }

  return { element, label, draw };
}

function straightPath(x, y, dx, dy, em) {
  const length = Math.hypot(dx, dy);
  const head = Math.min(0.8 * em, 0.7 * length);
  const [neck, shaft, barb] = [length - head, 0.1 * em, 0.42 * head];
  const angle = Math.atan2(dy, dx);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const side = [
    [0, shaft],
    [neck, shaft],
    [neck, barb],
  ];
  const corners = [...side, [length, 0], ...side.reverse().map(([u, v]) => [u, -v])];
  return polygon(corners.map(([u, v]) => [x + u * cos - v * sin, y + u * sin + v * cos]));
}

// Two thirds of a circle, counter-clockwise for a positive `sense`. Also gives the angle of its middle.
function turningPath(x, y, radius, sense, ring, em) {
  const middle = -2.2 + 1.3 * ring;
  const [start, neck] = [middle + sense * 1.9, middle - sense * 1.5];
  const point = (angle, out) => [x + (radius + out) * Math.cos(angle), y + (radius + out) * Math.sin(angle)];
  const arc = (out) => Array.from({ length: 15 }, (_, n) => point(start + ((neck - start) * n) / 14, out));
  const tip = point(neck - (sense * 0.8 * em) / radius, 0);
  const head = [point(neck, 0.34 * em), tip, point(neck, -0.34 * em)];
  return [polygon([...arc(0.09 * em), ...head, ...arc(-0.09 * em).reverse()]), middle];
}

export function polygon(points, close = "Z") {
  return `M${points.map(([x, y]) => `${x.toFixed(2)} ${y.toFixed(2)}`).join("L")}${close}`;
}

// One line of a scale key: a bar or an arrow of a round value, at `pixels` for each SI unit.
export function keyEntry(kind, role, pixels, units, em) {
  const value = roundNumber(((4.5 * em) / pixels) * units.factor(kind));
  const length = (value / units.factor(kind)) * pixels;
  const style = `--colour: var(--mlx-${role})`;
  const mark = role
    ? svg("path", { class: "mlx-arrow", style, d: straightPath(1, em / 2, length, 0, em) })
    : svg("path", {
        class: "mlx-rule",
        d: `M1 ${0.2 * em}v${0.6 * em}m0 ${-0.3 * em}h${length}m0 ${-0.3 * em}v${0.6 * em}`,
      });
  const picture = svg("svg", { width: length + 2, height: em, "aria-hidden": true }, mark);
  return html("span", { "data-key": kind }, picture, `${digits(value)} ${units.label(kind)}`);
}

export function hollowEntry(em) {
  const mark = svg("path", {
    class: "mlx-arrow mlx-hollow",
    d: straightPath(1, em / 2, STUB * em, 0, em),
  });
  const picture = svg(
    "svg",
    { width: STUB * em + 3, height: em, style: "--colour: currentColor", "aria-hidden": true },
    mark,
  );
  return html("span", { class: "mlx-note" }, picture, "not to scale");
}
