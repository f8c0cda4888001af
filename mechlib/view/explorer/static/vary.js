// Parameter sliders above whatever Python shows for their setting.

import { html } from "./dom.js";
import { makeRoot, parameters } from "./parameters.js";

function render({ model, el }) {
  const { root, listen, forget } = makeRoot(el, model, "mlx-vary");
  const { element, refusal } = parameters(model, root, listen);
  const shown = html("div", { class: "mlx-shown jp-RenderedHTMLCommon" });
  const show = () => {
    shown.style.minHeight = `${shown.offsetHeight}px`; // so that the page does not jump while a picture loads
    shown.innerHTML = model.get("shown"); // mechlib's own tables and pictures, with every name escaped
  };
  root.append(element, refusal, shown);
  listen("shown", show);
  show();
  return forget;
}

export default { render };
