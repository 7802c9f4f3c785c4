// On the page of a dead link: clears its copy, and says if anything was never sent.
import { clearEntries, clearPages, storageKeyOf, unsentOf } from "./forgetting.js";

const notice = document.querySelector("[data-never-sent]");
const [home] = location.pathname.match(/^.*?\/q\/[^/]*\//) ?? [];
const storageKey = home && storageKeyOf(home);

if (storageKey) {
  clearEntries(storageKey, false);
  notice.hidden = !unsentOf(storageKey).length;
  notice.querySelector("button").addEventListener("click", () => {
    clearEntries(storageKey, true);
    notice.hidden = true;
  });
}
if (home) clearPages(home);
