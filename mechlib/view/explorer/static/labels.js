// Putting labels where they cover the least.

import { svg, svgSymbol } from "./dom.js";

const TURNS = [0, 0.6, -0.6, 1.2, -1.2, 1.8, -1.8, 2.5, -2.5, Math.PI];

export function makeLabel(symbol, em, attributes) {
  const [letter, subscript] = symbol;
  const element = svg("text", { "text-anchor": "middle", ...attributes }, svgSymbol(symbol));
  return { element, width: em * (0.66 * letter.length + 0.46 * subscript.length + 0.2), height: 1.1 * em };
}

// Each wish is {label, x, y, angle, clear}: `clear` pixels from (x, y), towards `angle` if there is room.
// Obstacles are [x, y, weight].
export function placeLabels(wishes, obstacles, { width, height, em }) {
  const placed = [];
  for (const { label, x, y, angle, clear } of wishes) {
    const [w, h] = [label.width / 2, label.height / 2];
    let best = { cost: Infinity };
    for (const further of [0, 0.9 * em, 1.8 * em]) {
      for (const turn of TURNS) {
        const [cos, sin] = [Math.cos(angle + turn), Math.sin(angle + turn)];
        const reach = clear + further + Math.min(w / Math.abs(cos), h / Math.abs(sin));
        const spot = {
          x: Math.max(w, Math.min(width - w, x + reach * cos)),
          y: Math.max(h, Math.min(height - h, y + reach * sin)),
          w,
          h,
        };
        spot.choice = `${turn} ${further}`;
        spot.cost = spot.choice === label.choice ? -1 : 0; // so that a label does not flit about in motion
        spot.cost += 0.5 * Math.abs(turn) + (1.5 * further) / em + covering(spot, placed, obstacles);
        if (spot.cost < best.cost) best = spot;
      }
    }
    placed.push(best);
    label.choice = best.choice;
    label.element.setAttribute("transform", `translate(${best.x} ${best.y + 0.27 * em})`);
  }
}

function covering({ x, y, w, h }, placed, obstacles) {
  let cost = 0;
  for (const other of placed) {
    const [across, down] = [w + other.w - Math.abs(x - other.x), h + other.h - Math.abs(y - other.y)];
    if (across > 0 && down > 0) cost += 5 + (5 * across * down) / (w * h);
  }
  for (const [ox, oy, weight] of obstacles) {
    if (Math.abs(x - ox) < w + 2 && Math.abs(y - oy) < h + 2) cost += weight;
  }
  return cost;
}

// Obstacles along a line.
export function along(x0, y0, x1, y1, weight, spacing) {
  const count = Math.min(40, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / spacing)) || 1;
  const part = (n) => [x0 + ((x1 - x0) * n) / count, y0 + ((y1 - y0) * n) / count, weight];
  return Array.from({ length: count + 1 }, (_, n) => part(n));
}

// Obstacles round a circle.
export function around(x, y, radius, count) {
  const angles = Array.from({ length: count }, (_, n) => (2 * Math.PI * n) / count);
  return angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle), 1]);
}
