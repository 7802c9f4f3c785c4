// One question on the screen: records each change, and shows what became of it.
import * as fields from "./fields.js";
import * as goingOn from "./going_on.js";
import * as outbox from "./outbox.js";
import { SameAs } from "./same_as.js";
import * as saved from "./saved.js";
import { words } from "./words.js";

// An id can name another question after a restore. Entries of version 0.1 have only the id.
const isAbout = (entry, { answer, asked }) => entry.answer === answer && (entry.asked ?? asked) === asked;
const lastUnsent = (fits) => outbox.entries().filter(fits).pop();

export class Question {
  // `isCopy`: the screen was fetched earlier, and so may be older than this tab's last save.
  constructor(form, isCopy) {
    this.form = form;
    this.answer = form.dataset.answer;
    this.title = form.dataset.title;
    this.asked = form.elements.asked?.value;
    this.wording = form.elements.wording?.value;
    this.version = Number(form.elements.version.value);
    this.stamp = form.elements.stamp?.value ? Number(form.elements.stamp.value) : undefined;
    this.writer = outbox.newWriter();
    this.sequence = 0;
    // On a slow signal the expert may answer before this script has arrived.
    this.answeredEarly = fields.touched(form);
    if (!isCopy) saved.compare(this.answer, this);
    const known = saved.get(this.answer);
    if (known?.asked === this.asked && known?.stamp > this.stamp) {
      this.buildOn(known);
      this.answeredEarly = [];
      fields.write(form, known.fields);
      this.showState("saved", words.saved);
    } else if (this.showsSaved && !this.answeredEarly.length) saved.remember({ ...this, fields: fields.read(form) });
    // The page takes over an unsent answer as its own, so that sending it later cannot conflict with this page.
    const unsent = lastUnsent((entry) => isAbout(entry, this));
    if (unsent) {
      this.buildOn(unsent);
      this.inherited = unsent;
      this.answeredEarly = [];
      fields.write(form, unsent.fields);
      unsent.refusal ? this.showReply(unsent.refusal) : this.showWaiting();
    }
    this.recorded = JSON.stringify(fields.read(form));
    form.dispatchEvent(new Event("answer-filled", { bubbles: true }));
    this.sameAs = new SameAs(form);
    goingOn.offer(form);
  }

  get unsent() {
    return lastUnsent((entry) => this.owns(entry));
  }

  get showsSaved() {
    return this.form.querySelector("[data-save-state]").dataset.state === "saved";
  }

  // Takes over this screen's answer if it has been put back in the outbox.
  takeOverResent() {
    const resent = !this.unsent && lastUnsent((entry) => isAbout(entry, this));
    if (!resent || JSON.stringify(resent.fields) !== this.recorded) return;
    this.inherited = resent;
    this.showState("saving", words.saving);
  }

  owns(entry) {
    return entry.answer === this.answer && [this.writer, this.inherited?.writer].includes(entry.writer);
  }

  record(evenIfUnchanged = false) {
    const now = fields.read(this.form);
    if (JSON.stringify(now) === this.recorded && !evenIfUnchanged) return;
    this.recorded = JSON.stringify(now);
    const { answer, asked, wording, title, version, stamp, writer } = this;
    const after = this.inherited?.writer;
    const sequence = ++this.sequence;
    outbox.put({ answer, asked, wording, title, fields: now, version, stamp, writer, after, sequence, at: Date.now() });
    if (this.inherited) outbox.discard(this.inherited);
    this.sameAs.note();
    this.showState("saving", words.saving);
  }

  startFrom(button) {
    this.sameAs.takeUp(button);
    this.record();
  }

  keepMine() {
    if (this.unsent?.refusal?.version !== undefined) this.buildOn(this.unsent.refusal);
    this.record(true);
  }

  showReply(reply) {
    if (reply.ok) this.buildOn(reply);
    const find = (selector) => this.form.querySelector(selector);
    const advice = find("[data-advice]");
    if (reply.ok && advice.innerHTML !== reply.advice) advice.innerHTML = reply.advice;
    for (const place of this.form.querySelectorAll("[data-fault]")) {
      place.textContent = reply.errors?.[place.dataset.fault] ?? "";
    }
    this.form.dispatchEvent(new Event("answer-checked", { bubbles: true }));
    const lines = (reply.newer ?? []).map((line) => Object.assign(document.createElement("li"), { textContent: line }));
    find("[data-conflict] ul").replaceChildren(...lines);
    find("[data-conflict]").hidden = !reply.newer;
    find("[data-stopped]").hidden = !reply.stopped;
    find("[data-stopped]").textContent = reply.stopped ? `${reply.stopped} ${words.staysHere}` : "";
    if (reply.newer || reply.stopped) this.showTrouble();
    if (!reply.ok) this.showState("refused", reply.errors ? words.correctIt : words.notSaved);
    else this.showState("saved", reply.lacks ? words.savedSoFar : words.saved);
  }

  showTrouble() {
    const trouble = this.form.querySelector("[data-conflict]:not([hidden]), [data-stopped]:not([hidden]), .fault:not(:empty)");
    trouble?.scrollIntoView({ block: "center" });
  }

  showWaiting() {
    this.showState("waiting", outbox.outlastsPage() ? words.keptHere : words.keepOpen);
  }

  showState(state, text) {
    const place = this.form.querySelector("[data-save-state]");
    place.dataset.state = state;
    place.textContent = text;
  }

  buildOn({ version, stamp }) {
    Object.assign(this, { version, stamp });
  }
}
