// Sends a form's own wording with it. If the session has ended, the page that keeps the form shows it in those words.
(() => {
  const FIELD = "form_in_words";
  const MOST_LINES = 200;
  const MOST_CHOICES = 20;

  function wordsOf(element) {
    const copy = element?.cloneNode(true);
    copy?.querySelectorAll("small, select, textarea, .help").forEach((each) => each.remove());
    return (copy?.textContent ?? "").replace(/\s+/g, " ").trim().slice(0, 150);
  }

  const labelOf = (control) => control.getAttribute("aria-label") || wordsOf(control.labels[0]);

  // A typed value is not repeated: the server has it under its name.
  function lineOf(name, controls) {
    const [first] = controls;
    if (first.selectedOptions) {
      const chosen = [...first.selectedOptions].filter((each) => each.value);
      return { name, label: labelOf(first), choices: chosen.map(wordsOf) };
    }
    if (!["checkbox", "radio"].includes(first.type)) return first.value ? { name, label: labelOf(first) } : null;
    if (first.type === "checkbox" && controls.length === 1) {
      return { name, label: labelOf(first), choices: [first.checked ? "Yes" : "No"] };
    }
    const ticked = controls.filter((each) => each.checked);
    const choices = ticked.length > MOST_CHOICES ? [`${ticked.length} choices`] : ticked.map(labelOf);
    return { name, label: wordsOf(first.closest("fieldset")?.querySelector("legend")), choices };
  }

  function linesOf(form) {
    const byName = new Map();
    for (const control of form.querySelectorAll("input[name], select[name], textarea[name]")) {
      if (control.disabled || ["hidden", "password", "file"].includes(control.type)) continue;
      if (!byName.has(control.name)) byName.set(control.name, []);
      byName.get(control.name).push(control);
    }
    const lines = [...byName].map((each) => lineOf(...each)).filter((line) => line && line.choices?.length !== 0);
    return lines.length > MOST_LINES ? [] : lines;
  }

  document.addEventListener("submit", ({ target: form, submitter }) => {
    if (!form.querySelector("[name=form_author]")) return;
    const field = form.querySelector(`[name=${FIELD}]`) ?? form.appendChild(document.createElement("input"));
    const [project, heading] = [".project-name", "h1"].map((each) => wordsOf(document.querySelector(each)));
    const value = JSON.stringify({ project, heading, button: wordsOf(submitter), lines: linesOf(form) });
    Object.assign(field, { type: "hidden", name: FIELD, value });
  });
})();
