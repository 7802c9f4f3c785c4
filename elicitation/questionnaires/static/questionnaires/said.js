// What a form says, for a review that the server has not drawn. The server's own reading replaces it once it is sent.
const all = (root, selector) => [...root.querySelectorAll(selector)];
const isChoice = (control) => ["radio", "checkbox"].includes(control.type);
const isGiven = (control) => (isChoice(control) ? control.checked : Boolean(control.value.trim()));
const isAsked = (control) => !control.closest("[data-sentence][hidden], [data-needs-anchors][hidden]");
const CONTROLS = "input[name]:not([type=hidden]), textarea[name]";

function textOf(element) {
  const copy = element?.cloneNode(true);
  for (const aside of copy ? all(copy, "small, .note, .help, textarea") : []) aside.remove();
  return (copy?.textContent ?? "").replace(/\s+/g, " ").trim();
}

// [what was asked, what was answered]. The first is empty where the second is a whole sentence.
function lineOf(control) {
  const legend = control.closest("fieldset")?.querySelector("legend");
  const sentence = textOf(legend?.querySelector("[data-answered]")) || control.getAttribute("aria-label");
  if (isChoice(control)) return sentence ? ["", sentence] : [textOf(legend), textOf(control.labels[0])];
  return [textOf(control.tagName === "TEXTAREA" ? control.labels[0] : legend), control.value.trim()];
}

// A guess for every kind of question. Should it be too kind, the server refuses to submit the answer unseen.
function looksFinished(form, controls) {
  const slots = all(form, ".another");
  const filled = slots.filter((slot) => all(slot, CONTROLS).some(isGiven));
  const isOptional = (control) => {
    const slot = control.closest(".another");
    if (!slot) return control.type === "checkbox" && filled.length > 0;
    return !filled.includes(slot) || (control.tagName === "TEXTAREA" && control !== slot.querySelector("textarea"));
  };
  const given = new Set(controls.filter(isGiven).map((control) => control.name));
  const isComplete = controls.every((control) => given.has(control.name) || isOptional(control));
  return isComplete && !form.querySelector("[data-needs-anchors][hidden]");
}

export function of(form) {
  const { abstained, comment } = form.elements;
  const controls = abstained.checked ? [abstained] : all(form.querySelector(".judged"), CONTROLS).filter(isAsked);
  const lines = [];
  for (const [asked, answer] of controls.filter(isGiven).map(lineOf)) {
    const same = asked && lines[lines.length - 1]?.[0] === asked;
    if (same) lines[lines.length - 1][1] += `; ${answer}`;
    else lines.push([asked, answer]);
  }
  return { lines, comment: comment.value.trim(), complete: abstained.checked || looksFinished(form, controls) };
}
