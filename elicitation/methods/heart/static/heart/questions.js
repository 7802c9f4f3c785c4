// Keeps the HEART questions in step with what is ticked. The forms also work without it.
(() => {
  const all = (root, selector) => [...root.querySelectorAll(selector)];

  function showTicked(form) {
    for (const group of all(form, "details.group").filter((each) => each.querySelector("[data-ticked]"))) {
      const names = all(group, ":checked").map((box) => box.closest("label").querySelector("b").textContent);
      group.querySelector("[data-ticked]").textContent = names.join(" · ");
    }
  }

  function showShortcuts(form) {
    for (const button of all(form, "[data-fills]")) {
      button.setAttribute("aria-pressed", form.elements[button.dataset.fills].value === button.value);
    }
  }

  const show = (form) => [showTicked, showShortcuts].forEach((each) => each(form));

  document.addEventListener("change", ({ target }) => {
    const { form, name, value, checked } = target;
    if (name === "epcs" && checked) {
      for (const box of all(form, "[name=epcs]")) if ((box.value === "none") !== (value === "none")) box.checked = false;
    }
    if (form) show(form);
  });
  document.addEventListener("input", ({ target }) => target.form && showShortcuts(target.form));
  document.addEventListener("answer-filled", ({ target }) => show(target));
  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-fills]");
    if (!button) return;
    const field = button.form.elements[button.dataset.fills];
    field.value = button.value;
    field.dispatchEvent(new Event("change", { bubbles: true }));
  });
})();
