// "The same as" another answer. The page may be older than answers given on this device, so those are offered too.
import * as fields from "./fields.js";
import * as outbox from "./outbox.js";
import { ask } from "./signal.js";
import { Shelf } from "./storage.js";

// By answer: {kind, fit, topic, name, title, lines, fields, at}, with `stamp` once the server has it.
// An answer that is not finished has no `fields`.
const given = new Shelf("localStorage", "given");
const MOST_KEPT = 500;
const IN_VIEW = 2;
const all = (root, selector) => [...root.querySelectorAll(selector)];
const element = (name, properties) => Object.assign(document.createElement(name), properties);

outbox.events.addEventListener("reply", ({ detail: { entry, reply, isLatest } }) => {
  const own = isLatest && given.get(entry.answer);
  if (!own) return;
  if (reply.stopped) return; // its round has closed, and the next on its topic offers it
  if (!reply.ok) return given.delete(entry.answer);
  given.set(entry.answer, { ...own, stamp: reply.stamp, fields: reply.lacks ? null : own.fields });
  for (const stranded of reply.lacks ? [] : outbox.entries().filter((each) => each.refusal?.stopped)) {
    const { kind, topic } = given.get(stranded.answer) ?? {};
    if (kind === own.kind && topic === own.topic && !stranded.fields.comment?.[0]) outbox.discard(stranded);
  }
});

addEventListener("click", ({ target }) => {
  const button = target.closest("[data-show-all]");
  if (!button) return;
  const lines = button.parentElement.querySelector("[data-lines]");
  lines.classList.add("whole");
  lines.tabIndex = -1;
  lines.focus({ preventScroll: true });
  button.hidden = true;
});

export class SameAs {
  constructor(form) {
    this.form = form;
    this.answer = form.dataset.answer;
    this.place = form.querySelector("[data-same-as]");
    this.own = JSON.parse(this.place.dataset.sameAs);
    this.offers = this.withThoseOfThisDevice(all(this.place, "li"));
    this.arrange();
    this.say(false);
    this.place.querySelector("details").addEventListener("toggle", ({ target }) => target.open && this.fetchOlder());
  }

  get linkToOlder() {
    return this.place.querySelector("[data-fetched-on-opening]");
  }

  // With no signal the link stays, and leads to the device's copy of the page.
  async fetchOlder() {
    const text = this.linkToOlder && (await ask(this.linkToOlder.href, {}, (response) => response.text()));
    const page = text && new DOMParser().parseFromString(text, "text/html");
    const whole = page && page.querySelector(`form[data-answer="${this.answer}"] [data-same-as]`);
    if (!whole || !this.linkToOlder) return;
    const more = this.place.querySelector("details");
    const isOpen = more.open;
    this.linkToOlder.parentElement.remove();
    this.place.dataset.known = whole.dataset.known;
    this.offers = this.withThoseOfThisDevice(all(whole, "li").map((offer) => document.importNode(offer, true)));
    this.arrange();
    more.open = isOpen;
    more.querySelector("[type=search]").dispatchEvent(new Event("input", { bubbles: true }));
  }

  // Fills the form in, or takes that back.
  takeUp(button) {
    const { form } = this;
    const isUndo = !button.dataset.fields;
    if (isUndo) {
      form.elements.same_as.value = this.before?.record ?? "";
      fields.writeJudged(form, this.before?.fields ?? {});
      this.before = null;
    } else {
      const copied = JSON.parse(button.dataset.fields);
      this.before = { record: form.elements.same_as.value, fields: fields.readJudged(form) };
      form.elements.same_as.value = JSON.stringify({ answer: Number(button.value), fields: copied });
      fields.writeJudged(form, copied);
    }
    this.arrange();
    this.say(true);
    (this.place.querySelector("[data-copied]:not([hidden]) p, [data-first] button") ?? this.place).focus();
    form.dispatchEvent(new Event("answer-moved", { bubbles: true }));
  }

  // After every change.
  note() {
    const { form } = this;
    const isOffered = fields.isFinished(form) && !form.elements.abstained.checked;
    const answer = isOffered ? { fields: fields.readJudged(form), lines: fields.inWords(form) } : {};
    given.set(this.answer, { ...this.own, ...answer, at: Date.now() });
    // The note is above what is being tapped, which must stay where it is.
    const top = () => form.querySelector("[data-advice]").getBoundingClientRect().top;
    const before = top();
    this.say(false);
    if (top() !== before) scrollBy(0, top() - before);
  }

  get record() {
    try {
      const record = JSON.parse(this.form.elements.same_as.value);
      return record.fields ? record : null;
    } catch {
      return null;
    }
  }

  withThoseOfThisDevice(offers) {
    const kept = given.ids().map((answer) => ({ answer, ...given.get(answer) })).sort((a, b) => a.at - b.at);
    for (const { answer } of kept.slice(0, -MOST_KEPT)) given.delete(answer);
    const unsent = new Set(outbox.entries().map((entry) => entry.answer));
    const isNews = (each) => (each.stamp ? each.stamp > Number(this.place.dataset.known) : unsent.has(each.answer));
    for (const each of kept) {
      if (each.kind !== this.own.kind || each.answer === this.answer || !isNews(each)) continue;
      offers = offers.filter((offer) => offer.dataset.topic !== each.topic);
      if (each.fields && each.fit === this.own.fit) offers.unshift(this.offerOf(each));
    }
    const seen = new Set();
    const repeats = offers.filter((offer) => offer.dataset.topic === this.own.topic);
    const others = offers.filter((offer) => {
      const key = fields.keyOf(JSON.parse(offer.querySelector("button").dataset.fields));
      return !repeats.includes(offer) && !seen.has(key) && seen.add(key);
    });
    return [...repeats, ...others];
  }

  offerOf({ answer, topic, name, title, lines, fields: copied }) {
    const offer = document.importNode(this.place.querySelector("[data-offer]").content.firstElementChild, true);
    const button = offer.querySelector("button");
    const isRepeat = topic === this.own.topic;
    Object.assign(offer.dataset, { topic, name: isRepeat ? "" : name });
    button.value = answer;
    button.dataset.fields = JSON.stringify(copied);
    this.putWords(button.querySelector("b"), isRepeat ? "offer-repeat" : "offer", name);
    button.querySelector("[data-title]").textContent = isRepeat ? "" : title;
    for (const textContent of lines) offer.querySelector("[data-lines]").append(element("span", { textContent, dir: "auto" }), " ");
    return offer;
  }

  // Once one is taken up, the offers make room for the answer.
  arrange() {
    const [first, rest, more] = ["[data-first]", "[data-rest]", "details"].map((each) => this.place.querySelector(each));
    const inView = this.record ? 0 : IN_VIEW;
    first.textContent = rest.textContent = "";
    first.append(...this.offers.slice(0, inView));
    rest.append(...this.offers.slice(inView));
    first.hidden = !first.children.length;
    more.hidden = !rest.children.length && !this.linkToOlder;
    more.open = location.search.includes("offers=all") && !this.record;
    this.place.hidden = !this.offers.length && !this.record && !this.linkToOlder;
    for (const offer of this.offers) {
      const lines = offer.querySelector("[data-lines]");
      const isInView = offer.parentElement === first;
      if (isInView) offer.hidden = false; // by a search
      offer.querySelector("[data-show-all]").hidden = !isInView || lines.scrollHeight <= lines.clientHeight + 1;
    }
  }

  say(isNew) {
    const record = this.record;
    const note = this.place.querySelector("[data-copied]");
    const [text, undo] = [note.querySelector("p"), note.querySelector("button")];
    const isChanged = Boolean(record) && fields.keyOf(record.fields) !== fields.keyOf(fields.readJudged(this.form));
    const isAsDrawn = !isNew && !note.hidden && Boolean(record) && isChanged === undo.disabled;
    note.hidden = !record;
    undo.disabled = isChanged;
    if (!record || isAsDrawn) return;
    const offer = this.offers.find((each) => each.querySelector("button").value === String(record.answer));
    const known = given.get(record.answer);
    const isRepeat = offer || known ? (offer?.dataset ?? known).topic === this.own.topic : "repeats" in this.place.dataset;
    const name = offer?.dataset.name ?? known?.name ?? this.place.dataset.sourceName;
    this.putWords(text, (isChanged ? "changed" : "same") + (isRepeat ? "-repeat" : name ? "" : "-unnamed"), name);
  }

  putWords(place, key, name) {
    const words = this.place.querySelector("[data-words]").content.querySelector(`[data-for=${key}]`);
    const [before, after] = words.textContent.split("{name}");
    place.textContent = before;
    if (after !== undefined) place.append(element("bdi", { textContent: name }), after);
  }
}
