// The explorer's controls. They change `view`, the state of one explorer, through `actions`.

import { html, htmlSymbol, setText } from "./dom.js";

const LAYERS = { f: "forces", v: "velocities", a: "accelerations", i: "inertia" };

export function controls(view, actions) {
  const button = (text, title, click, more) =>
    html("button", { type: "button", title, click, ...more }, text);
  const check = (text, title, change) => {
    const box = html("input", { type: "checkbox", change });
    return { box, element: html("label", { title }, box, text) };
  };

  const play = button("Play", "Play or pause (Space)", actions.play, { class: "mlx-play" });
  const name = html("span", { class: "mlx-input-name" });
  const slider = html("input", {
    type: "range",
    class: "mlx-slider",
    input: () => actions.seek(Number(slider.value)),
  });
  const change = () => actions.type(typed.value);
  const typed = html("input", { type: "text", class: "mlx-typed", change, focus: actions.pause });
  const unit = html("span");
  const home = button("", "Go to the position at which the problem is stated (0)", actions.home, {
    class: "mlx-home",
  });
  const full = button("Full screen", "Fill the screen, for a projector", actions.fullScreen);
  full.hidden = !document.fullscreenEnabled;
  const motion = html("div", { class: "mlx-bar" }, play, name, slider, typed, unit, home, full);

  const layers = Object.entries(LAYERS).map(([key, layer]) => ({
    layer,
    ...check(layer === "inertia" ? "inertia forces" : layer, `Key: ${key}`, () => actions.toggle(layer)),
  }));
  const compare = check(
    "compare with start",
    "Keep the starting scales, and the starting curves as dashes",
    actions.compare,
  );
  const sizes = html(
    "span",
    { class: "mlx-group" },
    "arrows",
    button("−", "Shorter arrows (−)", () => actions.magnify(0.5), { "aria-label": "Shorter arrows" }),
    button("+", "Longer arrows (+)", () => actions.magnify(2), { "aria-label": "Longer arrows" }),
  );
  const systems = html("select", {
    "aria-label": "Units",
    title: "Key: u",
    change: () => actions.units(systems.value),
  });
  const walk = button("Walkthrough", "Step from link to link (w, then n and p)", actions.walk, {
    class: "mlx-walk",
  });
  const options = layers.map(({ element }) => element);
  const switches = html(
    "div",
    { class: "mlx-bar" },
    options,
    html("span", { class: "mlx-space" }),
    sizes,
    systems,
    walk,
  );

  const keys = {
    " ": actions.play,
    0: actions.home,
    "+": () => actions.magnify(2),
    "-": () => actions.magnify(0.5),
    w: actions.walk,
    n: () => actions.step(1),
    p: () => actions.step(-1),
    u: () => actions.units(systems.options[(systems.selectedIndex + 1) % systems.length].value),
    ...Object.fromEntries(Object.entries(LAYERS).map(([key, layer]) => [key, () => actions.toggle(layer)])),
  };
  function keydown(event) {
    const own = event.target.matches(
      event.key === " " ? ":is(button, select, input):not([type=range])" : "select, .mlx-typed",
    );
    if (own || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  }

  // Brings the controls into line with the view, and returns a function that shows frame k.
  function layout(frames, units) {
    const { input } = frames;
    name.replaceChildren(`${input.words} `, ...htmlSymbol(input.symbol));
    slider.max = frames.count - 1;
    slider.setAttribute("aria-label", input.words);
    typed.setAttribute("aria-label", `${input.words} in ${units.label(input.kind)}`);
    setText(unit, units.label(input.kind));
    setText(home, `Go to ${units.text(input.values[input.stated], input.kind)}`);
    for (const { layer, box, element } of layers) {
      box.checked = view.layers.has(layer);
      element.hidden = !frames.layers[layer].length;
    }
    compare.box.checked = view.compare;
    if (!systems.length) {
      systems.append(
        ...Object.entries(frames.systems).map(([value, { words }]) => html("option", { value }, words)),
      );
    }
    systems.value = view.system;
    walk.hidden = !frames.loaded;
    walk.setAttribute("aria-pressed", view.walking);
    return (k) => {
      slider.value = k;
      slider.setAttribute("aria-valuetext", units.text(input.values[k], input.kind));
      typed.value = units.number(input.values[k], input.kind, 7).replace("−", "-");
      setText(play, view.playing ? "Pause" : "Play");
    };
  }

  return { elements: [motion, switches], compare: compare.element, keydown, layout };
}
