// Whether the next page is on its way. A reload would then cancel the expert's submission or tap.
// No event tells that they stopped the loading, so the wait has an end.
const PATIENCE = 45_000;
let since = -Infinity;

export const isUnderWay = () => Date.now() - since < PATIENCE;

export function goTo(url) {
  begin();
  location.assign(url);
}

function begin() {
  since = Date.now();
}

addEventListener("beforeunload", begin);
// Safari on a phone sends no beforeunload.
addEventListener("submit", ({ target }) => target.matches("[data-submit]") && begin());
addEventListener("click", ({ target }) => target.closest("a[href]:not([href^='#'])") && begin());
addEventListener("pageshow", ({ persisted }) => persisted && (since = -Infinity));
