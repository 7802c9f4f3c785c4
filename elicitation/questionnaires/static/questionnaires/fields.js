// A form's answer as {name: [values]}, and back.
const ABOUT_THE_PAGE = ["version", "stamp", "asked", "wording"];
const isAnswer = (control) => control.name && !ABOUT_THE_PAGE.includes(control.name) && control.tagName !== "BUTTON";
const isChoice = (control) => ["radio", "checkbox"].includes(control.type);
const isGiven = (control) => (isChoice(control) ? control.checked : control.type !== "hidden" && control.value.trim());
const controlsOf = (root) => [...root.elements].filter(isAnswer);
// The judgement itself: without the comment, the abstention and the record of a copy.
const judged = (form) => controlsOf(form).filter((control) => control.closest(".judged") && control.name !== "same_as");
const textOf = (element) => element.textContent.replace(/\s+/g, " ").trim();

export const read = (form) => valuesOf(controlsOf(form));
export const readJudged = (form) => valuesOf(judged(form));
export const write = (form, fields) => fill(form, controlsOf(form), fields);
export const writeJudged = (form, fields) => fill(form, judged(form), fields);

// The controls that differ from what the server drew.
export function touched(form) {
  const differs = (each) => (isChoice(each) ? each.checked !== each.defaultChecked : each.value !== each.defaultValue);
  return controlsOf(form).filter(differs);
}

// The same for the same answer, whether the server or a page wrote it down.
export function keyOf(fields) {
  const pairs = Object.keys(fields).map((name) => [name, fields[name].map((value) => value.trim()).filter(Boolean).sort()]);
  return JSON.stringify(pairs.filter(([, values]) => values.length).sort());
}

// As far as the page can tell. A kind's own script may know better, and say so in `data-finished`.
export function isFinished(form) {
  const own = form.querySelector("[data-finished]");
  if (own) return own.dataset.finished === "true";
  const asked = judged(form).filter((control) => control.type !== "hidden" && !control.closest("fieldset[hidden]"));
  const given = new Set(asked.filter(isGiven).map((control) => control.name));
  return asked.every((control) => given.has(control.name));
}

// A line for each part of the answer, in the page's own words.
export function inWords(form) {
  return judged(form).filter(isGiven).map((control) => {
    const part = control.closest("fieldset");
    const sentence = part?.querySelector("[data-answered], [data-said]");
    if (sentence) return textOf(sentence);
    if (control.tagName === "TEXTAREA") return control.value.trim();
    const label = control.closest("label");
    const chosen = isChoice(control) ? textOf(label.querySelector("span > b") ?? label) : control.value.trim();
    const heading = part?.querySelector("legend strong");
    return heading ? `${textOf(heading)}: ${chosen}` : chosen;
  });
}

function valuesOf(controls) {
  const fields = {};
  for (const control of controls.filter((each) => !isChoice(each) || each.checked)) {
    fields[control.name] = [...(fields[control.name] ?? []), control.value];
  }
  return fields;
}

function fill(form, controls, fields) {
  for (const control of controls) {
    const values = fields[control.name] ?? [];
    if (isChoice(control)) control.checked = values.includes(control.value);
    else control.value = values[0] ?? "";
  }
  form.dispatchEvent(new Event("answer-filled", { bubbles: true }));
}
