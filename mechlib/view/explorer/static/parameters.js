// Sliders for parameters. Python lists the values; the model's `setting` is an index into each list.

import { html, htmlSymbol, setText } from "./dom.js";

// Returns the row of sliders, which ends with any `more` controls, and the line that says why a setting was refused.
// `root` is marked busy while Python has not yet answered. With no kernel, the values are only stated.
export function parameters(model, root, listen, ...more) {
  const sliders = model.get("sliders");
  const live = Boolean(model.save_changes);
  const send = (setting) => {
    model.set("setting", setting);
    model.save_changes();
  };
  const rows = sliders.map(({ name, symbol, labels }, n) => {
    const moved = () => send(model.get("setting").map((index, m) => (m === n ? Number(range.value) : index)));
    const range = html("input", { type: "range", max: labels.length - 1, "aria-label": name, input: moved });
    const widest = Math.max(...labels.map((label) => label.length));
    const value = html("output", { style: live && `min-width: ${0.9 * widest}ch` });
    const parts = [html("span", {}, htmlSymbol(symbol)), live ? range : "=", value];
    return { range, value, labels, element: html("label", { "data-parameter": name }, parts) };
  });
  const reset = html(
    "button",
    { type: "button", click: () => send(sliders.map(({ start }) => start)) },
    "Reset",
  );
  const buttons = html("span", { class: "mlx-group mlx-last" }, more, reset);
  const fixed = html("span", { class: "mlx-note" }, "Run the notebook to change these.");
  const element = html(
    "div",
    { class: "mlx-parameters" },
    rows.map((row) => row.element),
    live ? buttons : fixed,
  );
  const refusal = html("div", { class: "mlx-refusal", role: "alert" });
  element.hidden = !sliders.length;

  const show = () => {
    const setting = model.get("setting");
    rows.forEach(({ range, value, labels }, n) => {
      range.value = setting[n];
      range.setAttribute("aria-valuetext", labels[setting[n]]);
      setText(value, labels[setting[n]]);
    });
    setText(refusal, model.get("refusal"));
    root.setAttribute("aria-busy", `${setting}` !== `${model.get("answered")}`);
  };
  for (const name of ["setting", "answered", "refusal"]) listen(name, show);
  show();
  return { element, refusal };
}

// The element that holds a whole view. Keys pressed in it do not reach the notebook or the slide show,
// except those that leave or run the cell.
export function makeRoot(el, model, name) {
  const keydown = (event) => {
    const leaves = event.key === "Escape" || (event.key === "Enter" && event.shiftKey);
    if (!(leaves || event.ctrlKey || event.metaKey || event.altKey)) event.stopPropagation();
  };
  const root = html("div", { class: `mlx ${name} mathjax_ignore tex2jax_ignore`, tabindex: -1, keydown });
  const handlers = [];
  const listen = (trait, handler) => {
    handlers.push([`change:${trait}`, handler]);
    model.on?.(`change:${trait}`, handler);
  };
  el.append(root);
  return { root, listen, forget: () => handlers.forEach(([event, handler]) => model.off(event, handler)) };
}
