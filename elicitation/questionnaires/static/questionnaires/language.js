// Switches the language. The answer in hand is in the outbox, and comes back from there as after any reload.
import * as outbox from "./outbox.js";
import { words } from "./words.js";

const form = document.querySelector("[data-languages]");

async function isStored(language) {
  try {
    const options = { method: "POST", headers: { Accept: "application/json" }, body: new URLSearchParams({ language }) };
    const { status } = await fetch(form.getAttribute("action"), options);
    return [200, 404, 410].includes(status); // the reload tells of a link that has died
  } catch (error) {
    return false;
  }
}

async function choose(event) {
  const button = event.target.closest("[name=language]");
  if (!button) return;
  event.preventDefault();
  await outbox.flush();
  if (await isStored(button.value)) location.replace(location.pathname + location.search);
  else document.querySelector("[data-language-fault]").textContent = words.needsSignal;
}

if (form) form.addEventListener("click", choose);
