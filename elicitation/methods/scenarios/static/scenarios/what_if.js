// Each slider sets the field beside it, and the address follows the form so that a what-if can be passed on.
const form = document.getElementById("what-if");

function showOnSlider(slider) {
  slider.value = parseFloat(document.getElementById(slider.dataset.sets).value.replace(",", ".")) || 0;
}
form?.querySelectorAll("[data-sets]").forEach(showOnSlider);

form?.addEventListener("input", ({ target }) => {
  if (target.dataset.sets) document.getElementById(target.dataset.sets).value = Number(target.value) || "";
  else form.querySelectorAll("[data-sets]").forEach(showOnSlider);
  if (!form.hasAttribute("hx-get")) {
    document.getElementById("in-short").textContent = "The figures are out of date until you recalculate.";
  }
});

// Servers limit the length of an address, and most fields are blank.
function dropBlanks(fields) {
  for (const [name, value] of [...fields]) if (!value.trim()) fields.delete(name);
}
form?.addEventListener("formdata", ({ formData }) => dropBlanks(formData));
form?.addEventListener("htmx:configRequest", ({ detail }) => dropBlanks(detail.formData));

form?.addEventListener("htmx:afterRequest", () => {
  history.replaceState(null, "", `?${new URLSearchParams(new FormData(form))}`);
});
