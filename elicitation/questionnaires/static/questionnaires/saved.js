// What has been shown as saved. Copies of the pages may be older, and a server restored from a backup may have lost it.
import * as outbox from "./outbox.js";
import { askServer } from "./signal.js";
import { Shelf } from "./storage.js";

// By answer: {asked, wording, title, fields, version, stamp}. One has what this tab showed, the other what this device sent.
const inTab = new Shelf("sessionStorage", "saved");
const onDevice = new Shelf("localStorage", "sent");

export function get(answer) {
  const [shown, sent] = [inTab.get(answer), onDevice.get(answer)];
  return sent && !(shown?.stamp > sent.stamp) ? sent : shown;
}

export function remember({ answer, asked, wording, title, fields, version, stamp }) {
  inTab.set(answer, { asked, wording, title, fields, version, stamp });
}

export function rememberSent({ answer, asked, wording, title, fields, said }, { version, stamp, lacks, lines }) {
  remember({ answer, asked, wording, title, fields, version, stamp });
  const asStored = { lines, comment: said?.comment, complete: !lacks };
  onDevice.set(answer, { asked, wording, title, fields, version, stamp, said: asStored });
}

// Puts the answer back in the outbox if the server, which holds `held`, has lost it.
export function compare(answer, held) {
  const known = get(answer);
  if (!known || (known.asked === held?.asked && known.stamp === held?.stamp)) return;
  inTab.delete(answer);
  onDevice.delete(answer);
  const isLost = known.asked && known.stamp && (known.asked !== held?.asked || known.stamp > held.stamp);
  const isOvertaken = outbox.entries().some((entry) => entry.answer === answer && entry.asked === known.asked);
  if (isLost && !isOvertaken) outbox.put({ ...known, answer, writer: outbox.newWriter(), sequence: 1, at: Date.now() });
}

// A reply says nothing of a save that was made while it was on its way, so the stamps are noted before asking.
const stampsOf = (shelf) => new Map(shelf.ids().map((answer) => [answer, get(answer)?.stamp]));
const unchanged = (before) => [...before].filter(([answer, stamp]) => get(answer)?.stamp === stamp).map(([answer]) => answer);
export const stampsOnDevice = () => stampsOf(onDevice);

// With the server's list of all that is still asked: [[id, stamp]].
export function compareAll(before, listed) {
  const stamps = new Map(listed.map(([id, stamp]) => [String(id), stamp]));
  for (const answer of unchanged(before)) {
    if (stamps.has(answer)) compare(answer, { asked: get(answer).asked, stamp: stamps.get(answer) });
    else onDevice.delete(answer);
  }
}

// Compares this tab's. Resolves to the server's reply, or to nothing if it could not be reached.
// For a page that shows one answer, `onScreen`, the reply lacks the mark of them all, which costs the server more.
export async function check(onScreen) {
  const before = stampsOf(inTab);
  const answers = [...before.keys(), onScreen ?? ""].join(" ");
  const body = new URLSearchParams({ answers, ...(onScreen && { only_these: "" }) });
  const reply = await askServer(`${outbox.home}held/`, "answers", body);
  if (reply?.answers) for (const answer of unchanged(before)) compare(answer, reply.answers[answer]);
  return reply;
}
