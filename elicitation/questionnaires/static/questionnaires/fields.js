// A form's answer as {name: [values]}, and back.
const ABOUT_THE_PAGE = ["version", "stamp", "asked"];
const isAnswer = (control) => control.name && !ABOUT_THE_PAGE.includes(control.name) && control.tagName !== "BUTTON";

export function read(form) {
  const fields = {};
  for (const control of [...form.elements].filter(isAnswer)) {
    const isOff = ["radio", "checkbox"].includes(control.type) && !control.checked;
    if (!isOff) (fields[control.name] ??= []).push(control.value);
  }
  return fields;
}

export function write(form, fields) {
  for (const control of [...form.elements].filter(isAnswer)) {
    const values = fields[control.name] ?? [];
    if (["radio", "checkbox"].includes(control.type)) control.checked = values.includes(control.value);
    else control.value = values[0] ?? "";
  }
  form.dispatchEvent(new Event("answer-filled", { bubbles: true }));
}
