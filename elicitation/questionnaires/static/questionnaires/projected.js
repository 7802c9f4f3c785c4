// Keeps the projected page's polling from undoing what the analyst is doing.
(() => {
  let isLeaving = false;
  let isUnrecorded = Boolean(document.querySelector("[data-decision] [role=alert]"));

  document.addEventListener("input", ({ target }) => (isUnrecorded ||= Boolean(target.closest("[data-decision]"))));
  document.addEventListener(
    "submit",
    (event) => {
      const isLost = isUnrecorded && !event.target.matches("[data-decision]");
      isLeaving = !isLost || confirm("The decision is not recorded. Go on without it?");
      if (isLeaving) return;
      event.preventDefault();
      event.stopPropagation();
    },
    true,
  );
  addEventListener("pageshow", () => (isLeaving = false));

  // A reload would cancel the form that is on its way, or discard a decision that is being typed.
  document.addEventListener("htmx:beforeOnLoad", (event) => {
    const hasMovedOn = Boolean(event.detail.xhr.getResponseHeader("HX-Refresh"));
    if (isLeaving || (hasMovedOn && isUnrecorded)) {
      event.preventDefault();
      event.detail.successful = true; // or the page would say that it has lost touch
    }
    document.querySelector("[data-moved-on]").hidden = isLeaving || !hasMovedOn;
  });

  // The decision's form starts at the vote, so it follows a late answer unless it has been touched.
  document.addEventListener("htmx:afterSettle", () => {
    const marks = new Set([...document.querySelectorAll("[data-answers]")].map((each) => each.dataset.answers));
    if (marks.size > 1 && !isUnrecorded && !isLeaving) location.reload();
  });
})();
