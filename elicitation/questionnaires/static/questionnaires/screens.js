// Puts a copy on the screen without loading a page, which works in any browser and keeps nobody waiting.
import * as copies from "./copies.js";

// Scripts and styles do not come along.
const partsOf = (page) => [...page.head.querySelectorAll("[src^='/static/'], [href^='/static/']")].map((each) => each.src ?? each.href).join();

// Resolves to whether there was a copy that this page can show.
export async function showCopy(address) {
  const url = new URL(address, location.href);
  const html = await copies.find(url.pathname + url.search.replace(/^\?page=1$/, ""));
  if (!html) return false;
  const page = new DOMParser().parseFromString(html, "text/html");
  if (partsOf(page) !== partsOf(document)) return false;
  document.querySelector("main").innerHTML = page.querySelector("main").innerHTML;
  document.title = page.title;
  history.replaceState(null, "", url);
  scrollTo(0, 0);
  const heading = document.querySelector("h1");
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
  document.getElementById(url.hash.slice(1))?.scrollIntoView();
  return true;
}
