// Edits wait here, and on the device, until the server has stored them. Each has a name, so sending it twice is safe.

const PAUSE = 1200; // ms without a keystroke, after which text is sent
const RETRY = 3000;
const PATIENCE = 30_000;
const MOST_AT_ONCE = 20;
const MOST_FAULTS = 5; // of the server in a row, after which the user may give the edit up
const FAULT = { lines: ["The server fails on this change."], yes: "Try again", no: "Discard this change" };

export const newName = () =>
  [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

export class Outbox {
  edits = [];
  stop = null; // the server's question about the first edit, or its refusal
  trouble = null; // "network", "fault", "session" or "rights"
  isKept = true; // on the device
  #typing = null;
  #isSending = false;
  #isStored = false;
  #faults = 0;
  #pause;
  #retry;

  constructor({ url, account, token }, state, { onChange, onReply }) {
    Object.assign(this, { url, account, token, state, onChange, onReply });
    const prefix = `outliner ${account.split(":")[0]} ${url} `;
    this.key = prefix + newName();
    this.#adopt(prefix);
  }

  add(edit, isTyping = false) {
    this.edits.push(Object.assign(edit, { name: edit.name ?? newName(), mark: this.state.mark }));
    this.#changed(isTyping ? edit : null);
  }

  // Keystrokes join the edit that holds their field, unless the server may have it already.
  write(node, field, text) {
    const holds = (edit) => (edit.do === field && edit.task === node.key) || (field === "title" && edit.name === node.key);
    const edit = this.edits.findLast(holds);
    if (!this.#canAlter(edit)) return this.add({ do: field, task: node.key, text, was: node[field], label: node.title }, true);
    edit.text = text;
    if (this.stop?.name === edit.name && !this.stop.yes) this.stop = null;
    if (text === edit.was && this.stop?.name !== edit.name) this.edits.splice(this.edits.indexOf(edit), 1);
    this.#changed(edit);
  }

  // Whether the task was new enough to go without the server hearing of it.
  takeBack(key) {
    const last = this.edits.at(-1);
    if (last?.name !== key || !this.#canAlter(last)) return false;
    if (this.stop?.name === key) this.stop = null;
    this.edits.pop();
    this.#changed();
    return true;
  }

  answer(isYes) {
    const [{ lines, beside }, [edit]] = [this.stop, this.edits];
    if (isYes) edit.accepted = [...(edit.accepted ?? []), ...lines];
    else if (beside) Object.assign(edit, { after: edit.parent, parent: null });
    else this.edits.shift();
    this.stop = null;
    this.#changed();
  }

  flush() {
    this.#typing = null;
    this.#send();
  }

  // Also fetches what colleagues have done.
  refresh() {
    this.#send(true);
  }

  #changed(typing = null) {
    this.#typing = typing;
    clearTimeout(this.#pause);
    if (typing) this.#pause = setTimeout(() => this.flush(), PAUSE);
    this.#store();
    this.onChange();
    if (!this.trouble) this.#send();
  }

  async #send(evenIfEmpty = false) {
    const held = this.edits.indexOf(this.#typing);
    const batch = this.edits.slice(0, Math.min(held < 0 ? Infinity : held, this.#faults ? 1 : MOST_AT_ONCE));
    if (this.#isSending || this.stop || !(batch.length || evenIfEmpty)) return;
    this.#isSending = true;
    clearTimeout(this.#retry);
    for (const edit of batch) edit.isSent = true;
    this.#store();
    const reply = await this.#post(batch);
    this.#isSending = false;
    this.trouble = reply.trouble ?? null;
    this.#faults = this.trouble === "fault" ? this.#faults + 1 : 0;
    if (this.#faults >= MOST_FAULTS && batch.length) [this.stop, this.trouble] = [{ ...FAULT, name: batch[0].name }, null];
    if (!reply.trouble) this.#take(reply, batch);
    this.onChange();
    if (!this.trouble) this.#send();
    else if (this.edits.length) this.#retry = setTimeout(() => this.refresh(), RETRY);
    else this.trouble = null;
  }

  async #post(batch) {
    // Signing in again changes the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? this.token;
    const body = new URLSearchParams({ csrfmiddlewaretoken: token, account: this.account, edits: JSON.stringify(batch) });
    try {
      const response = await fetch(this.url, { method: "POST", body, redirect: "manual", signal: AbortSignal.timeout(PATIENCE) });
      if (response.type === "opaqueredirect") return { trouble: "session" };
      if ([403, 404].includes(response.status)) return { trouble: "rights" };
      if ([400, 413, 500].includes(response.status)) return { trouble: "fault" };
      return response.ok ? await response.json() : { trouble: "network" };
    } catch {
      return { trouble: "network" };
    }
  }

  #take(reply, batch) {
    const idOf = (key) => reply.done[key] ?? key;
    const made = this.edits.filter((edit) => edit.name in reply.done);
    this.edits = this.edits.filter((edit) => !made.includes(edit));
    for (const edit of this.edits) {
      for (const field of ["task", "parent", "after", "source"]) if (edit[field]) edit[field] = idOf(edit[field]);
    }
    Object.assign(this, { state: reply.state, stop: reply.stop });
    if (this.stop) {
      for (const edit of batch) edit.isSent = false;
      const [first] = this.edits;
      if (first.do === "delete") first.waits = true;
      this.#joinLaterText(first);
    }
    this.#store();
    this.onReply({ idOf, made, warnings: reply.warnings });
  }

  // What was typed while the stopped edit was on its way belongs to the same decision.
  #joinLaterText(first) {
    const [field, task] = first.do === "add" ? ["title", first.name] : [first.do, first.task];
    const later = this.edits.filter((edit) => edit !== first && edit.do === field && edit.task === task && "text" in edit);
    if (!later.length || field === "paste") return;
    first.text = later.at(-1).text;
    this.edits = this.edits.filter((edit) => !later.includes(edit));
    if (!this.stop.yes) this.stop = null;
  }

  #canAlter(edit) {
    this.#noticeAdoption();
    return !!edit && !edit.isSent;
  }

  // Takes over what a closed page left. If that page is in fact open, both send the same edits.
  #adopt(prefix) {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
      const left = keys.map((key) => JSON.parse(localStorage.getItem(key))).sort((a, b) => a.at - b.at);
      const byName = new Map(left.flatMap(({ edits }) => edits).map((edit) => [edit.name, { ...edit, isSent: true }]));
      this.edits = [...byName.values()];
      this.#store();
      if (this.isKept) keys.forEach((key) => localStorage.removeItem(key));
    } catch {
      this.isKept = false;
    }
  }

  #noticeAdoption() {
    if (this.#isStored && localStorage.getItem(this.key) === null) this.edits.forEach((edit) => (edit.isSent = true));
  }

  #store() {
    try {
      this.#noticeAdoption();
      if (this.edits.length) localStorage.setItem(this.key, JSON.stringify({ at: Date.now(), edits: this.edits }));
      else localStorage.removeItem(this.key);
      [this.isKept, this.#isStored] = [true, this.edits.length > 0];
    } catch {
      this.isKept = false;
    }
  }
}
