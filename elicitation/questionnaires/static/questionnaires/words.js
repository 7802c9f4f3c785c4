// From script_words.py, in the page's language.
export const words = JSON.parse(document.getElementById("script-words").textContent);

export const fill = (text, values) => text.replace(/\{(\w+)\}/g, (whole, name) => values[name] ?? whole);

export function element(name, textContent, className = "") {
  return Object.assign(document.createElement(name), { textContent, className });
}
