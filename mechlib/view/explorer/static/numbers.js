// Reading and writing the numbers that Python computed. All of them arrive in SI.

// Turn each {column: n} in a message into its array, with one value per frame.
export function unpack({ numbers, ...frames }) {
  const bytes =
    typeof numbers === "string"
      ? Uint8Array.from(atob(numbers), (letter) => letter.charCodeAt(0))
      : new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength).slice();
  const all = new Float64Array(bytes.buffer);
  const walk = (item) => {
    if (item === null || typeof item !== "object") return item;
    if (Array.isArray(item)) return item.map(walk);
    if ("column" in item) return all.subarray(item.column * frames.count, (item.column + 1) * frames.count);
    return Object.fromEntries(Object.entries(item).map(([key, value]) => [key, walk(value)]));
  };
  return walk(frames);
}

// The value at frame k. What never changes is sent as one number.
export function at(column, k) {
  return typeof column === "number" ? column : column[k];
}

// A scalar has one column, and is given with its sign. A vector has two, and gives its length.
export function sizeAt(value, k) {
  return value.length === 1 ? at(value[0], k) : Math.hypot(at(value[0], k), at(value[1], k));
}

export function gapAt(frames, k) {
  return frames.gaps.find((gap) => gap.first <= k && k <= gap.last);
}

export function nearestFrame(frames, position) {
  const { values } = frames.input;
  const miss = (k) => Math.abs(values[k] - position);
  return values.reduce((best, _, k) => (miss(k) < miss(best) ? k : best), 0);
}

// The same digits as mechlib.formatting.number, which rounds an exact tie to the even digit.
export function digits(value, figures = 5, scale = 0) {
  if (Math.abs(value) <= 1e-10 * scale || value === 0) return "0";
  const size = Number(Math.abs(value).toPrecision(11));
  const power = Math.floor(Math.log10(size));
  const trimmed = (text) => (text.includes(".") ? text.replace(/\.?0*$/, "") : text);
  let text;
  if (power < -5 || power >= 9) {
    const [mantissa, exponent] = size.toExponential(figures - 1).split("e");
    text = `${trimmed(mantissa)}e${Number(exponent)}`;
  } else {
    const places = Math.max(0, figures - 1 - power);
    const tie = new RegExp(`^(.*[02468])\\.?50{${39 - places}}$`).exec(size.toFixed(40));
    text = trimmed(tie ? tie[1] : size.toFixed(places));
  }
  return value < 0 ? `−${text}` : text;
}

// How one system of units shows SI values.
export function unitsOf(frames, system) {
  const kinds = frames.systems[system].kinds;
  const factor = (kind) => kinds[kind].factor;
  const label = (kind) => kinds[kind].label;
  const number = (value, kind, figures = 5, beside = 0) =>
    digits(value * factor(kind), figures, Math.max(frames.noise[kind] ?? 0, beside) * factor(kind));
  const text = (value, kind) => number(value, kind) + (kind === "angle" ? "°" : ` ${label(kind)}`);
  return { factor, label, number, text };
}

// The largest of 1, 2, 5, 10, 20, ... that is no more than `limit`.
export function roundNumber(limit) {
  const power = 10 ** Math.floor(Math.log10(limit) + 1e-9);
  return power * [5, 2, 1].find((step) => step * power <= limit * (1 + 1e-8));
}
