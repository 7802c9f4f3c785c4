// An answer is written here before it is sent, and leaves only once the server has stored it.
import { askServer } from "./signal.js";
import { home, isClosed, Shelf } from "./storage.js";

export { home };
export const events = new EventTarget();

// By answer and page, so that one tab cannot displace what another has not sent yet.
// An entry is {answer, asked, wording, title, fields, version, stamp, writer, sequence, after, at, said},
// plus `refusal` if it was not taken.
const shelf = new Shelf("localStorage", "unsent");
let sending = null;

const keyOf = (entry) => `${entry.answer}-${entry.writer}`;
export const entries = () => shelf.ids().map((id) => shelf.get(id)).filter(Boolean).sort((a, b) => a.at - b.at);
export const discard = (entry) => shelf.delete(keyOf(entry));
export const newWriter = () => [...crypto.getRandomValues(new Uint32Array(3))].map((n) => n.toString(36)).join("");
export const outlastsPage = () => shelf.outlastsPage;

const tell = (type, detail) => events.dispatchEvent(new CustomEvent(type, { detail }));

export function put(entry) {
  tell("put", entry);
  shelf.set(keyOf(entry), entry);
}

// Resolves to whether the server could be reached.
export function flush() {
  sending = sending ?? sendAll().finally(() => (sending = null));
  return sending;
}

// A closed round may be reopened, and a dead link replaced.
export function retryStopped() {
  for (const entry of entries()) if (entry.refusal?.stopped) put({ ...entry, refusal: undefined });
}

async function sendAll() {
  for (let entry; !isClosed() && (entry = entries().find((each) => !each.refusal)); ) {
    const reply = await send(entry);
    if (!reply) {
      events.dispatchEvent(new Event("unreachable"));
      return false;
    }
    if (reply.ok) tell("stored", { entry, reply });
    const now = shelf.get(keyOf(entry));
    const isLatest = !now || now.sequence === entry.sequence;
    if (now && isLatest) reply.ok ? discard(entry) : put({ ...entry, refusal: reply });
    else if (now && reply.ok) put({ ...now, version: reply.version, stamp: reply.stamp });
    tell("reply", { entry, reply, isLatest });
  }
  return true;
}

function send({ answer, asked, wording, fields, version, stamp, writer, sequence, after }) {
  const body = new URLSearchParams({ version, writer, sequence, after: after ?? "", stamp: stamp ?? "", asked: asked ?? "" });
  if (wording) body.append("wording", wording);
  for (const [name, values] of Object.entries(fields)) for (const value of values) body.append(name, value);
  return askServer(`${home}${answer}/`, "version", body);
}
