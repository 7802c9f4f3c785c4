// The failure table saves itself a row at a time. What the server has not confirmed stays on the device.
const FIELDS = ["description", "guideword", "consequence", "severity", "recovery", "influences", "controls", "control_level"];
const PAUSE = 4000; // in typing, before a field that still has the focus is saved
const RETRY = 5000;
const PATIENCE = 30_000;

const table = document.querySelector("[data-failures]");
const blank = table.querySelector("template").content.querySelector("form");
const prefix = `failures:${blank.elements.form_author.value.split(":")[0]}:${table.dataset.failures}:`;
const rows = new Map(); // by form, once it has been touched
let trouble = ""; // "offline", or "stale" once only a new page will do
let isSending = false;
let canKeep = true;
let timer;

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
const button = (words, onclick) => make("button", { type: "button", className: "small", onclick }, words);
const rowOf = (form) => rows.get(form) ?? rows.set(form, new Row(form)).get(form);
const isSame = (one, other) => FIELDS.every((name) => one[name] === other[name]);

class Row {
  constructor(form) {
    this.form = form;
    this.section = form.closest("[data-task]");
    this.key = prefix + (form.id || `new-${Date.now()}-${Math.random()}`);
    this.was = JSON.parse(form.elements.was.value); // what the server held when the user began
    this.answered = { ...this.was }; // the fields as they stood in the last request that got an answer
    this.sent = null; // repeated unchanged until it gets one, so that a lost reply stores nothing twice
    this.isDue = false;
    this.isRefused = false;
    this.press = ""; // "remove" or "restore"
  }

  get typed() {
    return Object.fromEntries(FIELDS.map((name) => [name, this.form.elements[name].value]));
  }

  get isEmpty() {
    return !this.form.id && !this.sent && !Object.values(this.typed).join("").trim();
  }

  get isEdited() {
    return !this.isEmpty && !isSame(this.typed, this.answered);
  }

  get isUnsaved() {
    return this.isEdited || !!this.sent || (this.isRefused && !this.isEmpty);
  }

  set(name, value) {
    const field = this.form.elements[name];
    field.value = value;
    if (field.value !== value && field.options) field.add(new Option(value.split(":").pop(), value, false, true));
    this.paint();
  }

  paint() {
    const { severity } = this.form.elements;
    severity.className = `severity-${severity.value || 0}`;
  }

  keep() {
    const { task, title, code } = this.section.dataset;
    const draft = { id: this.form.id, task, title, code, was: this.was, typed: this.typed, sent: this.sent };
    this.form.classList.toggle("unsaved", this.isUnsaved);
    if (this.isEmpty) this.clearFaults();
    try {
      if (this.isUnsaved) localStorage.setItem(this.key, JSON.stringify(draft));
      else localStorage.removeItem(this.key);
    } catch {
      canKeep = false;
    }
    showState();
  }

  clearFaults() {
    this.isRefused = false;
    this.form.querySelectorAll(".fault").forEach((each) => each.remove());
    for (const name of FIELDS) ["aria-invalid", "aria-describedby"].forEach((each) => this.form.elements[name].removeAttribute(each));
  }

  fault(name, ...content) {
    const field = FIELDS.includes(name) && this.form.elements[name];
    const fault = make("p", { className: field ? "fault" : "fault said-of-row", role: "alert", id: `${this.key}${name}` }, ...content);
    (field ? field.closest("div") : this.form).append(fault);
    if (field) field.setAttribute("aria-invalid", "true"), field.setAttribute("aria-describedby", fault.id);
    this.isRefused = true;
  }

  clash(name, theirs) {
    const field = this.form.elements[name];
    const words = [...(field.options ?? [])].find((each) => each.value === theirs)?.text ?? theirs;
    const settle = (takesTheirs) => () => {
      this.was[name] = theirs;
      if (takesTheirs) this.set(name, theirs);
      field.focus();
      this.save(true);
    };
    const said = theirs ? `Somebody has changed this to “${words}”.\n` : "Somebody has cleared this.\n";
    this.fault(name, said, button("Keep mine", settle(false)), button("Take theirs", settle(true)));
  }

  save(evenIfUnchanged = false) {
    this.isDue ||= evenIfUnchanged || this.isEdited;
    this.keep();
    sendAll();
  }

  ask(press) {
    this.press = press;
    sendAll();
  }

  async send() {
    // What was typed goes before a removal, so that restoring brings it back.
    const press = this.press === "remove" && (this.sent || this.isDue) ? "" : this.press;
    if (!press && !this.sent) {
      this.isDue = false;
      if (this.isEmpty) return;
      this.sent = { typed: this.typed, was: { ...this.was } };
      this.keep();
    }
    const body = new URLSearchParams(press ? { [press]: "" } : { ...this.sent.typed, was: JSON.stringify(this.sent.was) });
    for (const name of ["csrfmiddlewaretoken", "drawn_after"]) body.set(name, this.form.elements[name].value);
    if (!this.form.id) body.set("task", this.section.dataset.task);
    const response = await fetch(this.form.action, {
      method: "POST",
      body,
      headers: { Accept: "application/json" },
      redirect: "manual",
      keepalive: String(body).length < 60_000, // the most that may outlive a page
      signal: AbortSignal.timeout(PATIENCE),
    });
    if (response.type === "opaqueredirect" || [403, 404].includes(response.status)) return void (trouble = "stale");
    if (![200, 400].includes(response.status)) throw new Error(response.statusText);
    const isJson = response.headers.get("Content-Type") === "application/json";
    const reply = isJson ? await response.json() : { faults: { row: "The server refused this row. It may be far too long." } };
    trouble = "";
    if (press) this.pressed(press, reply);
    else this.heard(reply);
    if (reply.summary) document.querySelector("[data-summary]").textContent = reply.summary;
    if (reply.warning) this.note("warned", make("span", { className: "tag warning wraps" }, reply.warning));
    this.keep();
  }

  note(kind, ...content) {
    this.form.querySelector(`.${kind}`)?.remove();
    if (content.length) this.form.append(make("p", { className: `said-of-row ${kind}`, role: "status" }, ...content));
  }

  pressed(press, reply) {
    this.press = "";
    if (reply.faults) return this.clearFaults(), this.fault("row", Object.values(reply.faults).join(" "));
    const hadFocus = this.form.contains(document.activeElement);
    this.form.classList.toggle("removed", reply.removed);
    if (reply.removed) {
      const restore = button("Restore", () => this.ask("restore"));
      this.clearFaults();
      this.answered = this.typed;
      this.note("gone", "Removed: ", make("bdi", {}, reply.stored.description), " ", restore);
      if (hadFocus) restore.focus();
    } else {
      this.note("gone");
      if (hadFocus) this.form.elements.description.focus();
      this.sent = null;
      this.isDue = true;
    }
  }

  heard(reply) {
    const { typed: sent } = this.sent;
    const wasRepeated = this.sent.isFromEarlierPage;
    this.sent = null;
    this.answered = { ...sent };
    this.clearFaults();
    if (reply.faults) {
      for (const [name, cause] of Object.entries(reply.faults)) {
        this.fault(name, cause, ...(reply.removed ? [" ", button("Restore", () => this.ask("restore"))] : []));
      }
      return;
    }
    if (!this.form.id) {
      const twin = document.getElementById(`failure-${reply.number}`);
      if (twin && wasRepeated) return this.giveWayTo(rowOf(twin), sent);
      if (twin) return this.fault("description", `F${reply.number} says this already.`);
      this.form.id = `failure-${reply.number}`;
      this.form.action = reply.url;
      document.querySelector("[data-switched-off]")?.remove(); // adding one switches the method on
      this.form.removeAttribute("aria-labelledby");
      this.form.ariaLabel = this.form.querySelector(".code").textContent = `F${reply.number}`;
      this.form.querySelector(".links").innerHTML = reply.links;
    }
    for (const name of FIELDS) {
      const [field, stored] = [this.form.elements[name], reply.stored[name]];
      if (reply.clashes.includes(name)) {
        this.clash(name, stored);
        continue;
      }
      const isTheirs = sent[name].trim() === this.was[name] && stored !== this.was[name];
      // Typing over what a colleague has just changed must still come out as a clash.
      if (isTheirs && field.value !== sent[name]) continue;
      this.was[name] = stored;
      if (field.value !== sent[name] || (field === document.activeElement && !isTheirs)) continue;
      this.set(name, (this.answered[name] = stored));
    }
  }

  // An earlier page stored this row and never heard so.
  giveWayTo(twin, sent) {
    for (const [name, value] of Object.entries(this.typed)) {
      if (value !== sent[name]) twin.set(name, value);
      this.set(name, "");
    }
    twin.save();
    this.form.remove();
  }
}

async function sendAll() {
  if (isSending) return;
  isSending = true;
  try {
    for (let row; trouble !== "stale" && (row = [...rows.values()].find((each) => each.sent || each.isDue || each.press)); ) {
      await row.send();
    }
  } catch {
    trouble = "offline";
    clearTimeout(sendAll.retry);
    sendAll.retry = setTimeout(sendAll, RETRY);
  }
  isSending = false;
  showState();
}

function showState() {
  const line = document.querySelector("[data-saving]");
  const unsaved = [...rows.values()].filter((row) => row.isUnsaved || row.press);
  const refused = unsaved.filter((row) => row.isRefused);
  const kept = canKeep ? "What you typed is kept on this device." : "This browser keeps nothing, so leave the page open.";
  let [state, words, offer] = ["saved", "All saved"];
  if (trouble === "stale") {
    [state, words] = ["refused", `Not saved: your session has ended, or this page is out of date. ${kept} `];
    if (canKeep) offer = button("Reload", () => location.reload());
  } else if (trouble && unsaved.length) {
    [state, words] = ["waiting", `Not saved yet: the server cannot be reached. ${kept}`];
  } else if (refused.length) {
    [state, words] = ["refused", `${refused.length} ${refused.length > 1 ? "rows are" : "row is"} not saved. `];
    offer = button("Show", () => {
      const form = table.querySelector(".fault").closest("form");
      (form.querySelector("[aria-invalid]") ?? form.elements.description).focus();
    });
  } else if (unsaved.length) {
    [state, words] = ["", "Saving…"];
  }
  if (!rows.size || line.firstChild.data === words) return;
  line.dataset.state = state;
  line.replaceChildren(words, offer ?? "");
}

const isBlank = (form) => !form.id && rowOf(form).isEmpty;

function blankRowOf(section) {
  const waiting = [...section.querySelectorAll("form")].find(isBlank);
  if (waiting) return waiting;
  const form = section.appendChild(blank.cloneNode(true));
  form.setAttribute("aria-labelledby", `title-${section.dataset.task}`);
  return form;
}

function goOn(form) {
  const section = form.closest("[data-task]");
  if (!isBlank(form) && section.querySelector("[data-add]")) return blankRowOf(section).elements.description.focus();
  if (step(form, 1, "description") && isBlank(form) && section.querySelectorAll("form").length > 1) form.remove();
}

function step(form, by, name) {
  const forms = [...table.querySelectorAll("form:not(.removed)")];
  const next = forms[forms.indexOf(form) + by];
  next?.classList.add("opened");
  next?.elements[name].focus();
  return next;
}

// Drafts go back into their rows. One whose row is not on this page is shown, so that it is not forgotten.
function takeUpDrafts() {
  for (const key of Object.keys(localStorage).filter((each) => each.startsWith(prefix)).sort()) {
    const draft = JSON.parse(localStorage.getItem(key));
    const section = document.getElementById(`task-${draft.task}`);
    // After a restore from backup, an id may be another task's.
    const isHere = section && (section.dataset.title === draft.title || section.dataset.code === draft.code);
    const form = isHere && (draft.id ? section.querySelector(`#${draft.id}`) : blankRowOf(section));
    if (!form) {
      showStray(key, draft);
      continue;
    }
    const row = rowOf(form);
    for (const name of FIELDS) {
      if (draft.typed[name] === draft.was[name] && !(draft.sent && draft.sent.typed[name] !== draft.was[name])) continue;
      row.set(name, draft.typed[name]);
      row.was[name] = draft.was[name];
    }
    Object.assign(row, { key, sent: draft.sent && { ...draft.sent, isFromEarlierPage: true } });
    row.isDue = true;
    row.keep();
  }
  sendAll();
}

function showStray(key, { id, task, code, title, was, typed }) {
  const notice = document.querySelector("[data-strays]");
  const texts = FIELDS.filter((name) => typed[name] !== was[name]).map((name) => `${name.replace("_", " ")}: ${typed[name]}`);
  const discard = button("Discard", () => {
    localStorage.removeItem(key);
    item.remove();
    notice.hidden = !notice.querySelector("li");
  });
  const link = make("a", { href: `?task=${task}` }, `${id.replace("failure-", "F") || "A new failure"} in ${code} ${title}`);
  const item = make("li", {}, link, `\n${texts.join("\n")}\n`, discard);
  notice.querySelector("ul").append(item);
  notice.hidden = false;
}

// A new row with no description can only be refused, which must wait until the user has left it.
const isReady = (row) => row.form.id || row.typed.description.trim();

table.addEventListener("input", ({ target }) => {
  const row = rowOf(target.form);
  row.paint();
  row.keep();
  clearTimeout(timer);
  timer = setTimeout(() => isReady(row) && row.save(), target.options ? PAUSE / 4 : PAUSE);
});
table.addEventListener("focusin", ({ target }) => target.matches("textarea, select") && target.form.classList.add("opened"));
table.addEventListener("focusout", ({ target, relatedTarget }) => {
  const row = rows.get(target.form);
  if (row && (isReady(row) || !row.form.contains(relatedTarget))) row.save();
});
table.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.submitter?.name === "remove") rowOf(event.target).ask("remove");
});
table.addEventListener("click", (event) => {
  if (!event.target.closest("[data-add]")) return;
  event.preventDefault();
  blankRowOf(event.target.closest("[data-task]")).elements.description.focus();
});
table.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (!target.matches("textarea, select") || event.isComposing || event.shiftKey) return;
  const by = (event.ctrlKey || event.metaKey) && { ArrowUp: -1, ArrowDown: 1 }[key];
  // A phone's keyboard has no other way to start a line.
  const isEnter = key === "Enter" && !matchMedia("(pointer: coarse)").matches;
  if (by) step(target.form, by, target.name);
  else if (isEnter) goOn(target.form);
  if (by || isEnter) event.preventDefault();
});
addEventListener("online", sendAll);
document.addEventListener("visibilitychange", () => rows.forEach((row) => isReady(row) && row.save()));
addEventListener("beforeunload", (event) => {
  rows.forEach((row) => row.save());
  const isOnItsWay = (row) => !trouble && row.sent && isSame(row.sent.typed, row.typed);
  const isReloadAskedFor = trouble === "stale" && canKeep;
  if (!isReloadAskedFor && [...rows.values()].some((row) => row.isUnsaved && !isOnItsWay(row))) event.preventDefault();
});

// On a slow line, typing may start before this script does.
for (const field of table.querySelectorAll("textarea, select")) {
  const isTouched = field.options ? !field.selectedOptions[0].defaultSelected : field.value !== field.defaultValue;
  if (isTouched) field.dispatchEvent(new Event("input", { bubbles: true })), (rowOf(field.form).isDue = true);
}
try {
  takeUpDrafts();
} catch {
  canKeep = false;
}
