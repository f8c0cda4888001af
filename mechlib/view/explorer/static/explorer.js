// The explorer. Python sends every frame of the cycle, so turning the crank never calls the kernel.
// Only a parameter, or a typed position that lies between two frames, goes back to Python.

import { controls } from "./controls.js";
import { html, setText } from "./dom.js";
import { gapAt, nearestFrame, unitsOf, unpack } from "./numbers.js";
import { panels } from "./panels.js";
import { makeRoot, parameters } from "./parameters.js";

const SECONDS_PER_TURN = 7;

function render({ model, el }) {
  const { root, listen, forget } = makeRoot(el, model, "mlx-explorer");
  const start = unpack(model.get("start"));
  const opening = model.get("opening");
  const view = {
    layers: new Set(opening.show),
    plots: [...start.plots],
    system: start.system,
    walking: opening.walkthrough,
    link: null,
    compare: true,
    magnified: 1,
    playing: false,
  };
  let frames = start;
  let k = start.input.stated;
  let wanted = start.input.values[k]; // the position asked for, which new frames may come closer to
  let [units, shows, message, timer, laidOut] = [null, [], "", 0, ""];

  const relayout =
    (change) =>
    (...values) => {
      change(...values);
      layout();
    };
  const actions = {
    seek(frame) {
      actions.pause();
      go(frame);
    },
    home: () => actions.seek(frames.input.stated),
    type,
    play: () => (view.playing ? actions.seek(k) : play()),
    pause() {
      view.playing = false;
      cancelAnimationFrame(timer);
      show();
    },
    toggle: relayout((layer) => view.layers.delete(layer) || view.layers.add(layer)),
    compare: relayout(() => (view.compare = !view.compare)),
    magnify: relayout((times) => (view.magnified = Math.max(0.25, Math.min(64, view.magnified * times)))),
    units: relayout((system) => ([view.system, message] = [system, ""])),
    plot: relayout((n, name) => (view.plots[n] = name)),
    walk: relayout(() => (view.walking = !view.walking)),
    choose: relayout((link) => (view.link = link)),
    step(by) {
      const links = frames.links
        .map(({ number }) => number)
        .filter((n) => n !== 1)
        .sort((a, b) => a - b);
      if (view.walking) actions.choose(links.at((Math.max(0, links.indexOf(view.link)) + by) % links.length));
    },
    fullScreen: () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()),
  };

  const [title, held] = [html("b"), html("span", { class: "mlx-note mlx-held" })];
  const bars = controls(view, actions);
  const sliders = parameters(model, root, listen, bars.compare);
  const pictures = panels(view, actions);
  const stage = html("div", { class: "mlx-stage" }, pictures.element);
  root.append(
    html("div", { class: "mlx-title" }, title, held),
    ...bars.elements,
    sliders.element,
    sliders.refusal,
    stage,
  );
  root.addEventListener("keydown", bars.keydown);
  for (const [role, colour] of Object.entries(start.colours)) root.style.setProperty(`--mlx-${role}`, colour);

  const size = () => `${pictures.linkage.clientWidth} ${pictures.linkage.clientHeight}`;

  function layout() {
    laidOut = size();
    if (!root.clientWidth) return; // hidden, or not yet on the page
    const changed = `${frames.setting}` !== `${start.setting}` && frames.input.kind === start.input.kind;
    view.plots = view.plots.map((name, n) =>
      frames.quantities.some((q) => q.name === name) ? name : frames.plots[n],
    );
    if (!(view.system in frames.systems)) view.system = frames.system;
    units = unitsOf(frames, view.system);
    setText(title, frames.title);
    setText(held, frames.systems[view.system].held);
    shows = [bars.layout(frames, units)];
    shows.push(...pictures.layout(changed && view.compare ? [frames, start] : [frames], units));
    laidOut = size();
    show();
  }

  function show() {
    for (const panel of shows) panel(k);
    setText(pictures.notice, message || gapAt(frames, k)?.reason || "");
  }

  function go(frame) {
    [k, wanted, message] = [frame, frames.input.values[frame], ""];
    show();
  }

  // The input always plays the way it really moves, because friction and some loads depend on that.
  function play() {
    view.playing = true;
    let [place, before] = [k, null];
    const tick = (now) => {
      const { direction, turns } = frames.input;
      const last = frames.count - 1;
      const seconds = Math.min(0.1, (now - (before ?? now)) / 1000);
      place = (place + (direction * last * seconds) / (SECONDS_PER_TURN * (turns || 1)) + last) % last;
      before = now;
      go(Math.round(place));
      if (root.isConnected && root.clientWidth) timer = requestAnimationFrame(tick);
      else actions.pause();
    };
    timer = requestAnimationFrame(tick);
  }

  // The picture and the numbers are always those of a computed frame, and the box always names that frame.
  function type(text) {
    const { kind, reach, turns, values } = frames.input;
    const words = text
      .trim()
      .replace("−", "-")
      .replace(kind === "angle" ? /\s*(°|deg)$/ : new RegExp(`\\s*${units.label(kind)}$`), "");
    if (
      !/^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,2})?$/.test(words) ||
      /^[-+]?[1-9]\d{0,2},\d{3}$/.test(words)
    ) {
      message = `Type a number of ${kind === "angle" ? "degrees" : units.label(kind)}, such as ${units.number(values[k], kind)}.`;
      return show();
    }
    let position = Number(words.replace(",", ".")) / units.factor(kind);
    if (Number(words) === Number(units.number(values[k], kind, 7).replace("−", "-"))) return go(k);
    const outside = () => position < reach[0] - slack() || position > reach[1] + slack();
    const period = 2 * Math.PI * (turns || 1);
    if (kind === "angle" && outside()) position -= period * Math.floor((position - reach[0]) / period);
    if (outside()) {
      message = `The input moves only from ${units.text(reach[0], kind)} to ${units.text(reach[1], kind)}.`;
      return show();
    }
    if (!approach(position) && model.save_changes) {
      model.set("typed", position);
      model.save_changes();
    }
    show();
  }

  const slack = () => 1e-9 * (frames.input.reach[1] - frames.input.reach[0]);

  // Go to the frame nearest to `position`, and tell whether it is that very position.
  function approach(position) {
    const { kind, values } = frames.input;
    [k, wanted] = [nearestFrame(frames, position), position];
    const exact = Math.abs(values[k] - position) <= slack();
    message = exact
      ? ""
      : `This is ${units.text(values[k], kind)}, the nearest computed position to ${units.text(position, kind)}.`;
    return exact;
  }

  function receive() {
    const stated = (some) => some.input.values[some.input.stated];
    const [before, sent] = [frames, model.get("frames")];
    frames = sent.count ? unpack(sent) : start;
    const follow = wanted === stated(before) && frames.input.kind === before.input.kind;
    if (follow || frames.input.kind !== before.input.kind) wanted = stated(frames);
    [k, message] = [nearestFrame(frames, wanted), ""];
    layout();
  }

  listen("frames", receive);
  receive();
  const resized = new ResizeObserver(() => requestAnimationFrame(() => size() !== laidOut && layout()));
  resized.observe(pictures.linkage);
  return () => {
    resized.disconnect();
    cancelAnimationFrame(timer);
    forget();
  };
}

export default { render };
