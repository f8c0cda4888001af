// One quantity over the cycle, with a cursor at the present frame.

import { polygon } from "./arrows.js";
import { room, svg } from "./dom.js";
import { digits, gapAt, nearestFrame, roundNumber, sizeAt } from "./numbers.js";

function ticks(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, n) => (first + n) * step);
}

// A round step that gives at most `most` intervals. Degrees go in the steps of a protractor.
function tickStep(span, most, kind) {
  const least = span / Math.max(2, most);
  if (kind === "angle" && least > 10) return [15, 30, 45, 90, 180].find((step) => step >= least) ?? 360;
  return [1, 2, 4].map((times) => roundNumber(least * times)).find((step) => step >= least * 0.999);
}

// `curves` is a list of {frames, quantity}: the present one, and perhaps that of the starting setting.
// `seek(k)` is called when the plot is clicked or dragged. Returns a function that shows frame k.
export function plot(panel, curves, units, colour, seek) {
  const { width, height, em } = room(panel);
  const [{ frames, quantity }] = curves;
  const { input } = frames;
  const [perX, perY] = [units.factor(input.kind), units.factor(quantity.kind)];
  // Two limited ranges are shown together. Any angle has its place on the axis of a crank that goes round.
  const inputs = curves.map((curve) => curve.frames.input);
  const reaches = inputs.some(({ turns }) => turns) ? input.reach : inputs.flatMap(({ reach }) => reach);
  const [xLow, xHigh] = [Math.min(...reaches) * perX, Math.max(...reaches) * perX];
  const ends = curves.flatMap((curve) => curve.quantity.range);
  let [low, high] = [Math.min(...ends) * perY, Math.max(...ends) * perY];
  const margin = 0.07 * (high - low) || 1;
  [low, high] = [low === 0 && high > 0 ? 0 : low - margin, high + margin];

  const [top, bottom] = [0.5 * em, height - 1.3 * em];
  const yTicks = ticks(
    low,
    high,
    tickStep(high - low, Math.max(5, (bottom - top) / (1.15 * em)), quantity.kind),
  );
  const longest = Math.max(...yTicks.map((y) => digits(y).length));
  const [left, right] = [Math.max(3.9, 0.56 * longest + 0.4) * em, width - 1.1 * em];
  const xTicks = ticks(xLow, xHigh, tickStep(xHigh - xLow, (right - left) / (3.2 * em), input.kind));
  const px = (x) => left + ((x - xLow) / (xHigh - xLow)) * (right - left);
  const py = (y) => Math.max(-1e4, Math.min(1e4, bottom - ((y - low) / (high - low)) * (bottom - top)));

  const line = (curve, name, shift = 0) => {
    const runs = [[]];
    curve.frames.input.values.forEach((x, k) => {
      if (gapAt(curve.frames, k)) runs.push([]);
      else runs.at(-1).push([px((x + shift) * perX), py(sizeAt(curve.quantity.value, k) * perY)]);
    });
    const d = runs.filter((run) => run.length).map((run) => polygon(run, ""));
    return svg("path", { class: name, d: d.join("") });
  };
  // If either crank goes round, the starting curve is repeated wherever it falls on the axis.
  const ghost = (curve) => {
    const { turns, reach } = curve.frames.input;
    const period = 2 * Math.PI * (turns || (input.turns ? 1 : 0));
    const falls = (shift) => reach[0] + shift < input.reach[1] - 1e-9 && reach[1] + shift > input.reach[0] + 1e-9;
    const shifts = period ? [-1, 0, 1, 2].map((times) => times * period).filter(falls) : [0];
    return shifts.map((shift) => line(curve, "mlx-ghost", shift));
  };
  const bands = frames.gaps.map(({ first, last }) => {
    const [from, to] = [first, last].map((k) => px(input.values[k] * perX));
    return svg("rect", { class: "mlx-gap", x: from - 1, y: top, width: to - from + 2, height: bottom - top });
  });
  const [wide, tall] = [right - left, bottom - top];
  const box = { x: left, y: top, width: wide, height: tall };
  const cursor = svg("path", { class: "mlx-cursor" });
  const dot = svg("path", { class: "mlx-dot" });
  const degree = input.kind === "angle" ? "°" : "";
  const drag = (event) => {
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const share = (event.clientX - frame.getBoundingClientRect().left) / frame.getBoundingClientRect().width;
    seek(nearestFrame(frames, (xLow + share * (xHigh - xLow)) / perX));
  };
  const frame = svg("rect", { class: "mlx-frame", ...box });
  const words = `${quantity.name} in ${units.label(quantity.kind)} over the cycle`;
  panel.replaceChildren(
    svg(
      "svg",
      {
        role: "img",
        "aria-label": words,
        style: `--colour: ${colour}`,
        pointerdown: drag,
        pointermove: drag,
      },
      bands,
      xTicks.map((x) => [
        svg("path", { class: "mlx-grid", d: `M${px(x)} ${top}V${bottom}` }),
        svg(
          "text",
          { class: "mlx-tick", x: px(x), y: bottom + 1.05 * em, "text-anchor": "middle" },
          digits(x) + degree,
        ),
      ]),
      yTicks.map((y) => [
        svg("path", { class: y ? "mlx-grid" : "mlx-zero", d: `M${left} ${py(y)}H${right}` }),
        svg(
          "text",
          { class: "mlx-tick", x: left - 0.3 * em, y: py(y) + 0.3 * em, "text-anchor": "end" },
          digits(y),
        ),
      ]),
      frame,
      // An inner svg cuts off what runs past the axes.
      svg(
        "svg",
        { ...box, viewBox: `${left} ${top} ${wide} ${tall}` },
        curves.slice(1).map(ghost),
        line(curves[0], "mlx-curve"),
      ),
      cursor,
      dot,
    ),
  );

  return (k) => {
    const [x, y] = [px(input.values[k] * perX), py(sizeAt(quantity.value, k) * perY)];
    const r = 0.33 * em;
    cursor.setAttribute("d", `M${x} ${top}V${bottom}`);
    let shape = `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
    if (y < top - 0.5) shape = `M${x} ${top - r}l${1.3 * r} ${2.4 * r}h${-2.6 * r}Z`;
    if (y > bottom + 0.5) shape = `M${x} ${bottom + r}l${1.3 * r} ${-2.4 * r}h${-2.6 * r}Z`;
    dot.setAttribute("d", gapAt(frames, k) ? "" : shape);
  };
}
