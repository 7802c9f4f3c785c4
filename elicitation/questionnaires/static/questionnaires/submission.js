// A submission waits here for a signal and for its answers. It names every answer as the review showed it.
import * as outbox from "./outbox.js";
import { askServer } from "./signal.js";
import { home, Shelf } from "./storage.js";
import { words } from "./words.js";

export const events = new EventTarget();
// By round: {round, name, shown: {answer: stamp}, awaits: {answer: the save}, leftOut}, plus `refusal` in words.
const shelf = new Shelf("localStorage", "submission");
let sending = null;

export const saveOf = (entry) => `${entry.writer}-${entry.sequence}`;
export const all = () => shelf.ids().map((round) => shelf.get(round)).filter(Boolean);
export const put = (submission) => shelf.set(submission.round, submission);
export const discard = (submission) => shelf.delete(submission.round);
export const reviewOf = (submission) => `${home}review/${submission.round}/`;
export const outlastsPage = () => shelf.outlastsPage;
const waiting = () => all().filter((each) => !each.refusal);

export function takeBackFor(answer) {
  for (const each of waiting()) if (answer in each.shown) put({ ...each, refusal: words.changedSince });
}

// Before the entry leaves the outbox, or another tab could take it for discarded.
outbox.events.addEventListener("stored", ({ detail: { entry, reply } }) => {
  for (const each of waiting().filter(({ awaits }) => awaits[entry.answer] === saveOf(entry))) {
    delete each.awaits[entry.answer];
    each.shown[entry.answer] = reply.stamp;
    put(each);
  }
});

// Resolves to whether the server could be reached.
export function flush() {
  sending = sending ?? sendAll().finally(() => (sending = null));
  return sending;
}

async function sendAll() {
  for (const each of waiting()) {
    const awaited = Object.values(each.awaits);
    const onTheirWay = outbox.entries().filter((entry) => !entry.refusal || entry.refusal.ended).map(saveOf);
    if (awaited.length && awaited.every((save) => onTheirWay.includes(save))) continue;
    const reply = awaited.length ? { refused: words.answerNotSaved } : await send(each);
    if (!reply) return false;
    if (reply.ended || JSON.stringify(shelf.get(each.round)) !== JSON.stringify(each)) continue;
    reply.submitted ? discard(each) : put({ ...each, refusal: reply.refused ?? reply.stopped });
    events.dispatchEvent(new CustomEvent("reply", { detail: { submission: each, reply } }));
  }
  return true;
}

function send(submission) {
  const shown = Object.entries(submission.shown).map((pair) => pair.join(":")).join(" ");
  return askServer(reviewOf(submission), "submitted", new URLSearchParams({ shown, left_out: submission.leftOut.join(" ") }));
}
