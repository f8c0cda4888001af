// Making elements. Children that are strings become text, never markup.

export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(3).filter(Boolean));
  return element;
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// A symbol is a letter and its subscript: ["F", "32"].
export function htmlSymbol([letter, subscript]) {
  return subscript ? [html("i", {}, letter), html("sub", {}, subscript)] : [letter];
}

export function svgSymbol([letter, subscript]) {
  if (!subscript) return [letter];
  return [
    svg("tspan", { "font-style": "italic" }, letter),
    svg("tspan", { "font-size": "78%", dy: "0.28em" }, subscript),
  ];
}

// The room that a panel has, and the size of its text, in pixels.
export function room(element) {
  const em = parseFloat(getComputedStyle(element).fontSize);
  return { width: element.clientWidth, height: element.clientHeight, em };
}
