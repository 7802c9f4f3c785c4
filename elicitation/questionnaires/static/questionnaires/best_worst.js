// Keeps a best-worst question's sentences in step with what is ticked. The form also works without it.
(() => {
  const all = (root, selector) => [...root.querySelectorAll(selector)];

  function showOwnAnchors(form, part) {
    const [best, worst] = ["best", "worst"].map((name) => form.querySelector(`[name=${name}]:checked`));
    part.hidden = !best || !worst || best.value === worst.value;
    if (part.hidden) return;
    Object.assign(part.dataset, { best: best.dataset.name, worst: worst.dataset.name });
    for (const row of all(part, "[data-sentence]")) {
      const { item, sentence } = row.dataset;
      row.hidden = item === best.value || (sentence === "worst" && item === worst.value);
    }
  }

  // The answer takes the place of the question, as a whole sentence.
  function showSentence(part, row) {
    const { sentence: anchor, name } = row.dataset;
    const names = anchor === "best" ? { more: part.dataset.best, less: name } : { more: name, less: part.dataset.worst };
    const chosen = row.querySelector("input:checked");
    const answered = row.querySelector("[data-answered]");
    answered.textContent = "";
    if (chosen) answered.appendChild(part.querySelector(`[data-says="${chosen.value}"]`).content.cloneNode(true));
    answered.parentNode.classList.toggle("answered", Boolean(chosen));
    for (const place of all(row, "[data-side]")) place.textContent = names[place.dataset.side];
  }

  // Numbers given against one anchor say nothing about another.
  function forgetComparisons(form, anchor) {
    for (const radio of all(form, `[data-sentence=${anchor.name}] :checked`)) radio.checked = false;
    form.elements[`compared_with_${anchor.name}`].value = anchor.value;
  }

  function show(form) {
    const part = form.querySelector("[data-comparisons]");
    if (!part) return;
    if (part.hasAttribute("data-needs-anchors")) showOwnAnchors(form, part);
    for (const row of all(part, "[data-sentence]")) showSentence(part, row);
  }

  document.addEventListener("change", ({ target }) => {
    if (target.type === "radio" && ["best", "worst"].includes(target.name)) forgetComparisons(target.form, target);
    if (target.form) show(target.form);
  });
  document.addEventListener("answer-filled", ({ target }) => show(target));
  all(document, "form").forEach(show);
})();
