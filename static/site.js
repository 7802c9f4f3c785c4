// Small helps for every page. Everything also works without them.
document.documentElement.classList.add("script");

document.addEventListener("click", async ({ target }) => {
  const button = target.closest("[data-copy]");
  if (!button) return;
  const field = button.previousElementSibling;
  field.select();
  // The clipboard API needs HTTPS, which a plant network may not have.
  await (navigator.clipboard?.writeText(field.value) ?? Promise.reject()).catch(() => document.execCommand("copy"));
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = "Copy"), 2000);
});

// A search box hides the [data-findable] items of its [data-search] area that do not match.
document.addEventListener("input", ({ target }) => {
  const area = target.type === "search" && target.closest("[data-search]");
  if (!area) return;
  const words = target.value.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = (item) => words.every((word) => item.textContent.toLowerCase().includes(word));
  for (const item of area.querySelectorAll("[data-findable]")) item.hidden = !matches(item);
  for (const group of area.querySelectorAll("details")) {
    group.hidden = !group.querySelector("[data-findable]:not([hidden])");
    group.open = words.length > 0 || "opens" in group.dataset || !!group.querySelector(":checked");
  }
  area.querySelector("[data-nothing-found]").hidden = !!area.querySelector("[data-findable]:not([hidden])");
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[data-search] [type=search]")) event.preventDefault();
});

// A page that polls itself must say when it has lost touch, or old figures would pass for current.
function showLostTouch(isLost) {
  for (const note of document.querySelectorAll("[data-lost-touch]")) note.hidden = !isLost;
}
let hasTyped = false;
document.addEventListener("input", ({ target }) => (hasTyped ||= target.form?.getAttribute("method") === "post"));
document.addEventListener("htmx:afterRequest", ({ detail }) => showLostTouch(!detail.successful));
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (new URL(detail.xhr.responseURL).pathname !== new URL(detail.pathInfo.finalRequestPath, location).pathname) {
    // Signed out. What was typed must stay, and is kept once its form is sent.
    detail.shouldSwap = false;
    return hasTyped ? setTimeout(showLostTouch, 0, true) : location.reload();
  }
  const opened = [...detail.target.querySelectorAll("details[open][id]")].map((each) => each.id);
  const reopen = () => opened.forEach((id) => document.getElementById(id)?.setAttribute("open", ""));
  if (detail.shouldSwap) document.addEventListener("htmx:afterSettle", reopen, { once: true });
});

// A long form that does not save itself asks before it is left.
const unsent = new Set();
document.addEventListener("input", ({ target }) => {
  if (target.type !== "search" && target.form?.matches("[data-asks-on-leaving]")) unsent.add(target.form);
});
document.addEventListener("submit", () => unsent.clear());
addEventListener("beforeunload", (event) => unsent.size && event.preventDefault());

document.querySelector('[aria-invalid="true"]')?.focus();
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => (each.open = true)));
