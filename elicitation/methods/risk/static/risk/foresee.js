// Keeps "What could go wrong" in step with what is typed. The form also works without it.
(() => {
  const controlsOf = (slot) => [...slot.querySelectorAll("textarea, input")];
  const isFilled = (slot) => controlsOf(slot).some((each) => (each.type === "radio" ? each.checked : each.value.trim()));

  function show(form) {
    const slots = [...form.querySelectorAll("[data-foresee] .another")];
    if (!slots.length) return;
    const last = slots.map(isFilled).lastIndexOf(true);
    slots.forEach((slot, place) => {
      if (place <= last) slot.open = true;
      slot.hidden = !slot.open && place > last + 1;
      slot.querySelector("[data-clear]").hidden = !isFilled(slot);
    });
    form.querySelector("[data-nothing]").hidden = last >= 0 && !form.elements.nothing.checked;
    const isWhole = (slot) => controlsOf(slot)[0].value.trim() && slot.querySelector(":checked");
    const namesSome = last >= 0;
    const isFinished = namesSome !== form.elements.nothing.checked && slots.filter(isFilled).every(isWhole);
    form.querySelector("[data-foresee]").dataset.finished = isFinished;
  }

  document.addEventListener("input", ({ target }) => {
    if (!target.closest("[data-foresee]")) return;
    if (target.closest(".another")) target.form.elements.nothing.checked = false;
    show(target.form);
  });
  document.addEventListener("click", ({ target }) => {
    const slot = target.closest("[data-foresee] .another");
    if (!slot || !target.closest("summary, [data-clear]")) return;
    const [description] = controlsOf(slot);
    if (target.closest("[data-clear]")) {
      for (const each of controlsOf(slot)) each.type === "radio" ? (each.checked = false) : (each.value = "");
      description.dispatchEvent(new Event("input", { bubbles: true }));
    }
    setTimeout(() => description.focus()); // the pressed control is gone by then
  });
  document.addEventListener("answer-filled", ({ target }) => show(target));
  [...document.forms].forEach(show); // the first screen is filled before this script runs
})();
