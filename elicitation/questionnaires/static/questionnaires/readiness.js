// Says whether this device is ready for no signal, and lets the expert take their copy off it.
import * as forgetting from "./forgetting.js";
import * as keeping from "./keeping.js";
import * as outbox from "./outbox.js";
import { close, home, isClosed, Shelf, storageKey } from "./storage.js";
import * as submission from "./submission.js";

const panel = document.querySelector("[data-readiness]");

// A question has no room for it, and the first page has said it.
export function show() {
  panel.hidden = isClosed() || Boolean(document.querySelector("form[data-answer], [data-no-signal]"));
}

keeping.events.addEventListener("state", ({ detail: { state, part } }) => {
  panel.dataset.readiness = state;
  for (const each of panel.querySelectorAll("[data-when]")) each.hidden = !each.dataset.when.split(" ").includes(state);
  Object.assign(panel.querySelector("progress"), { value: part, hidden: part === 1 });
  show();
});

async function remove() {
  close();
  forgetting.clearEntries(storageKey, true);
  await forgetting.clearPages(home);
  document.querySelector("main").innerHTML = panel.querySelector("[data-removed]").innerHTML;
  for (const part of document.querySelectorAll("header, .only-print")) part.remove();
  document.title = document.querySelector("h1").textContent;
  document.querySelector("h1").focus();
  show();
}

panel.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-remove]");
  if (!button) return;
  const wouldLose = outbox.entries().length || submission.all().some((each) => !each.refusal);
  if (wouldLose && button.dataset.remove !== "anyway") panel.querySelector("[data-would-lose]").hidden = false;
  else {
    new Shelf("localStorage", "link").set("removed", Date.now());
    remove();
  }
});
// The expert's other tabs follow.
addEventListener("storage", ({ key, newValue }) => key === `hra:${storageKey}:link:removed` && newValue && remove());

new Shelf("localStorage", "link").set("mark", forgetting.markOf(home));
if (!document.querySelector("[data-kept]")) forgetting.clearEarlierLinks(storageKey, home);
