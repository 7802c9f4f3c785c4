// What this tab has shown as saved. A server that was restored from a backup may have lost it.
import * as outbox from "./outbox.js";
import { Shelf } from "./storage.js";

// By answer: {asked, title, fields, version, stamp}.
const shelf = new Shelf("sessionStorage", "saved");
const PATIENCE = 8000;

export const get = (answer) => shelf.get(answer);

export function remember({ answer, asked, title, fields, version, stamp }) {
  shelf.set(answer, { asked, title, fields, version, stamp });
}

// Puts the answer back in the outbox if the server, which holds `held`, has lost it.
export function compare(answer, held) {
  const known = shelf.get(answer);
  if (!known || (known.asked === held?.asked && known.stamp === held?.stamp)) return;
  shelf.delete(answer);
  const isLost = known.asked && known.stamp && (known.asked !== held?.asked || known.stamp > held.stamp);
  const isOvertaken = outbox.entries().some((entry) => entry.answer === answer && entry.asked === known.asked);
  if (isLost && !isOvertaken) outbox.put({ ...known, answer, writer: outbox.newWriter(), sequence: 1, at: Date.now() });
}

// Compares them all. Resolves to the server's reply, or to nothing if it could not be reached.
// With `onlyThese` the reply lacks the mark of all the expert's answers, which costs the server more.
export async function check(onlyThese) {
  const before = new Map(shelf.ids().map((answer) => [answer, shelf.get(answer).stamp]));
  let reply;
  try {
    const response = await fetch(`${outbox.home}held/`, {
      method: "POST",
      headers: { Accept: "application/json" },
      body: new URLSearchParams({ answers: [...before.keys()].join(" "), ...(onlyThese && { only_these: "" }) }),
      signal: AbortSignal.timeout?.(PATIENCE),
    });
    reply = await response.json();
  } catch {
    return;
  }
  if (!reply?.answers) return reply?.stopped ? reply : undefined;
  // The reply says nothing of a save that was made while it was on its way.
  for (const [answer, stamp] of before) if (shelf.get(answer)?.stamp === stamp) compare(answer, reply.answers[answer]);
  return reply;
}
