// Keeps a phone with the analyst during a workshop, and hands an answer in when the expert taps Done.
import * as leaving from "./leaving.js";
import * as outbox from "./outbox.js";
import { askServer } from "./signal.js";
import { isClosed, Shelf } from "./storage.js";

const ASK_EVERY = 600;
const OTHERS_FIRST = 1000; // a phone that has its question leaves the server to those that have not
const FAILURES_TO_TELL = 2;
const { follow, call, followState } = document.querySelector("[data-follow]").dataset;
// A stored copy of a page holds an old call, and must not be left over and over.
const followed = new Shelf("sessionStorage", "followed");
const doneField = () => document.querySelector("form[data-answer] [name=done]");
let isAsking = false;
let failures = 0;
let signal = null; // the server repeats it only after a change to the study

async function keepUp() {
  const reply = await askServer(`${follow}?changes=${signal?.changes ?? ""}`, "changes");
  failures = reply ? 0 : failures + 1;
  for (const note of document.querySelectorAll("[data-out-of-touch]")) note.hidden = failures < FAILURES_TO_TELL;
  if (!reply?.changes) return;
  if (reply.call) signal = reply;
  const isCalled = signal.call !== call && signal.call !== followed.get("call");
  if (!isCalled && !(followState && signal.state !== followState)) return goOnIfDone();
  // What this phone still holds goes first. It may be the very answer that the signal asks for.
  const hadUnsent = outbox.entries().some((entry) => !entry.refusal);
  if (!(await outbox.flush()) || leaving.isUnderWay()) return;
  followed.set("call", signal.call);
  leaving.goTo(hadUnsent ? follow : signal.url);
}

// Done was tapped with no signal, and the answer has arrived since.
function goOnIfDone() {
  const form = doneField()?.value && doneField().form;
  const isSent = form && outbox.entries().every((entry) => entry.answer !== form.dataset.answer);
  if (isSent && !leaving.isUnderWay()) leaving.goTo(form.dataset.next);
}

function ask() {
  if (isAsking || document.hidden || isClosed() || leaving.isUnderWay()) return;
  isAsking = true;
  keepUp().finally(() => (isAsking = false));
}

// While capturing, so that the field is right by the time that the answer is recorded. Enter clicks a button too.
for (const type of ["click", "input", "change", "answer-filled"]) {
  addEventListener(
    type,
    ({ target }) => {
      const button = target.closest("button");
      if (doneField() && (type !== "click" || button)) doneField().value = button?.value === "next" ? "yes" : "";
    },
    true,
  );
}

setTimeout(() => setInterval(ask, ASK_EVERY), doneField() ? OTHERS_FIRST : 0);
document.addEventListener("visibilitychange", ask);
// A phone that goes dark stops following. Browsers allow this only over HTTPS.
navigator.wakeLock?.request("screen").catch(() => {});
