// Says that a text is too long as it is typed or pasted, with or without a signal. Nothing is ever cut.
import { fill, words } from "./words.js";

// As the server counts: an emoji is one character.
const lengthOf = (field) => [...field.value.trim()].length;
const isTooLong = (field) => lengthOf(field) > Number(field.dataset.most);

// Returns whether any is too long.
export function mark(form) {
  const fields = [...form.querySelectorAll("[data-most]")];
  for (const field of fields) {
    const fault = form.querySelector(`[data-fault="${field.name}"]`);
    const text = fill(words.tooLong, { most: field.dataset.most, length: lengthOf(field) });
    if (isTooLong(field)) fault.textContent = text;
    else if (field.hasAttribute("aria-invalid")) fault.textContent = "";
    isTooLong(field) ? field.setAttribute("aria-invalid", "true") : field.removeAttribute("aria-invalid");
  }
  return fields.some(isTooLong);
}
