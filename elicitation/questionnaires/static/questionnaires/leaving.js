// Whether the next page is on its way. A reload would then cancel the expert's tap.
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
// Safari on a phone sends no beforeunload. Checked afterwards, as a copy may be shown in the link's place.
addEventListener("click", (event) => {
  if (event.target.closest("a[href]:not([href^='#'])")) setTimeout(() => event.defaultPrevented || begin());
});
addEventListener("pageshow", ({ persisted }) => persisted && (since = -Infinity));
