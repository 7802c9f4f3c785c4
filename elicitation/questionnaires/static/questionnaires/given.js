// Brings the first page and a review up to date with what was answered on this device since they were drawn.
import * as copies from "./copies.js";
import * as outbox from "./outbox.js";
import * as saved from "./saved.js";
import { home } from "./storage.js";
import * as submission from "./submission.js";
import { element, fill, words } from "./words.js";

const all = (root, selector) => [...root.querySelectorAll(selector)];
const asDrawn = new WeakMap(); // for the parts of a review that have been changed
let shown = []; // by the review on the screen

// `listed` is the server's [[id, stamp, complete]]. Where this device knows better, an answer gains `own`.
function withOwn(listed) {
  const unsent = new Map(outbox.entries().filter((each) => !each.refusal?.stopped).map((each) => [each.answer, each]));
  return listed.map(([id, stamp, complete]) => {
    const [entry, known] = [unsent.get(String(id)), saved.get(id)];
    const own = entry ?? (known?.said && known.stamp > stamp ? known : null);
    if (!own) return { id, stamp, complete };
    return { id, own, entry, stamp: own.stamp, complete: Boolean(own.said?.complete) && !own.refusal };
  });
}

export async function show() {
  if (document.getElementById("listed")) showReview();
  else if (location.pathname === home) for (const round of await copies.rounds()) showRound(round);
}

function showRound({ review, answers: listed }) {
  const section = document.querySelector(`[data-round="${review}"]`);
  const answers = withOwn(listed);
  const isBehind = document.querySelector("[data-kept]") ? (each) => each.own : (each) => each.entry;
  if (!section || !answers.some(isBehind)) return;
  const next = answers.find((each) => !each.complete);
  const finished = answers.filter((each) => each.complete).length;
  const text = fill(words.finished, { finished, asked: answers.length });
  if (section.dataset.says === text) return;
  section.dataset.says = text;
  const link = (label, href, isFirst) => Object.assign(element("a", label, isFirst ? "button primary" : ""), { href });
  const [progress, ways] = [element("p", text, "note"), element("p", "", section.querySelector("p.row")?.className ?? "row")];
  progress.dataset.progress = "";
  ways.append(next ? link(words.continue, `${home}${next.id}/`, true) : "", link(words.review, review, !next));
  for (const old of all(section, "[data-progress], .notice.success, .meter, p.row")) old.remove();
  section.append(progress, ways);
}

function showReview() {
  shown = withOwn(JSON.parse(document.getElementById("listed").textContent));
  const form = document.querySelector("[data-submit]");
  if (!form) return;
  const changed = shown.filter((each) => each.own);
  shown.forEach(showRow);
  if (changed.length || asDrawn.has(form)) showWhatIsLeft(form);
  const isQueued = submission.all().some((each) => each.round === form.dataset.submit && !each.refusal);
  form.querySelector("button").disabled = isQueued || changed.some((each) => each.own.refusal);
  form.querySelector("[data-queued]").hidden = !isQueued;
  form.querySelector("[data-ready]").hidden = isQueued;
}

function showRow({ id, own, entry, complete }) {
  const row = document.getElementById(`answer-${id}`);
  const mark = own ? JSON.stringify([own.said, own.stamp, own.refusal, Boolean(entry)]) : "";
  if (!row || (row.dataset.shows ?? "") === mark) return;
  row.dataset.shows = mark;
  if (!asDrawn.has(row)) asDrawn.set(row, row.innerHTML);
  row.innerHTML = asDrawn.get(row);
  if (!own) return; // it was discarded
  for (const old of [...row.children].slice(1)) if (!old.matches(".in-view")) old.remove();
  const write = (text, className) => row.append(Object.assign(element("small", text, className), { dir: "auto" }));
  for (const line of own.said?.lines ?? []) write(line);
  if (own.said?.comment) write(own.said.comment, "quote");
  if (entry) row.append(element("span", entry.refusal ? words.notSaved : words.notSentYet, "tag warning"), " ");
  if (!complete && !entry?.refusal) row.append(element("span", words.unfinished, "tag error"));
  const link = row.firstElementChild.querySelector("a");
  if (link && complete) link.firstChild.textContent = words.change;
}

function showWhatIsLeft(form) {
  const unfinished = shown.filter((each) => !each.complete);
  for (const old of all(document, "[data-as-drawn]")) old.hidden = true;
  asDrawn.set(form, null);
  form.hidden = false;
  const notice = document.querySelector("[data-unfinished]");
  notice.hidden = !unfinished.length;
  notice.querySelector("span").textContent = fill(words.stillUnfinished, { count: unfinished.length });
  notice.querySelector("a").href = `${home}${unfinished[0]?.id}/`;
  const leave = form.elements.leave_unanswered;
  leave.disabled = leave.closest("label").hidden = !unfinished.length;
  leave.closest("label").querySelector("span").textContent = fill(words.leaveOut, { count: unfinished.length });
  form.querySelector("[data-all-answered]").hidden = unfinished.length > 0;
}

// Of the review just as it stands on the screen.
export function submissionOf(form) {
  const unsent = shown.filter((each) => each.entry);
  return {
    round: form.dataset.submit,
    name: form.dataset.name,
    shown: Object.fromEntries(shown.map((each) => [each.id, each.stamp ?? 0])),
    awaits: Object.fromEntries(unsent.map((each) => [each.id, submission.saveOf(each.entry)])),
    leftOut: shown.filter((each) => !each.complete).map((each) => each.id),
  };
}
