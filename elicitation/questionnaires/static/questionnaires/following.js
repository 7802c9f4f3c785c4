// Keeps a phone with the analyst during a workshop, and hands an answer in when the expert taps Done.
import * as leaving from "./leaving.js";
import * as outbox from "./outbox.js";
import { Shelf } from "./storage.js";

const ASK_EVERY = 700;
const PATIENCE = 4000;
const { follow, call, followState } = document.querySelector("[data-follow]").dataset;
// A stored copy of a page holds an old call, and must not be left over and over.
const followed = new Shelf("sessionStorage", "followed");
let isAsking = false;
let failures = 0;

async function ask() {
  const control = new AbortController();
  const timer = setTimeout(() => control.abort(), PATIENCE);
  try {
    const response = await fetch(follow, { headers: { Accept: "application/json" }, signal: control.signal });
    const signal = await response.json();
    return signal.call || signal.stopped ? signal : null;
  } catch {
    return null;
  } finally {
    clearTimeout(timer);
  }
}

async function keepUp() {
  if (isAsking || document.hidden) return;
  isAsking = true;
  try {
    const signal = await ask();
    const wasLost = failures > 0;
    failures = signal ? 0 : failures + 1;
    for (const note of document.querySelectorAll("[data-out-of-touch]")) note.hidden = failures < 3;
    if (!signal || (leaving.isUnderWay() && !wasLost)) return;
    if (signal.stopped) return clearInterval(asking), followState && leaving.goTo(outbox.home);
    const isCalled = signal.call !== call && signal.call !== followed.get("call");
    const isBehind = followState && signal.state !== followState;
    const wasHandedIn = wasLost && doneField()?.value;
    // What this phone still holds goes first, so that the page it is led to knows of it.
    if (!(isCalled || isBehind || wasHandedIn) || !(await outbox.flush())) return;
    followed.set("call", signal.call);
    leaving.goTo(wasLost ? follow : signal.url);
  } finally {
    isAsking = false;
  }
}

const doneField = () => document.querySelector("form[data-answer] [name=done]");

// While capturing, so that the field is right by the time that the answer is recorded.
addEventListener(
  "submit",
  ({ submitter }) => doneField() && (!submitter || submitter.value === "next") && (doneField().value = "yes"),
  true,
);
for (const type of ["input", "change", "answer-filled"]) {
  addEventListener(type, () => doneField() && (doneField().value = ""), true);
}

const asking = setInterval(keepUp, ASK_EVERY);
document.addEventListener("visibilitychange", keepUp);
// A phone that goes dark stops following. Browsers allow this only over HTTPS.
navigator.wakeLock?.request("screen").catch(() => {});
