// Autosave for every page that an expert's link opens, and the way from page to page with or without a signal.
import * as forgetting from "./forgetting.js";
import * as given from "./given.js";
import * as keeping from "./keeping.js";
import "./language.js";
import * as leaving from "./leaving.js";
import * as lengths from "./lengths.js";
import * as outbox from "./outbox.js";
import { Question } from "./question.js";
import * as readiness from "./readiness.js";
import * as said from "./said.js";
import * as saved from "./saved.js";
import * as screens from "./screens.js";
import { isReachable } from "./signal.js";
import { close, home, isClosed, Shelf, storageKey } from "./storage.js";
import * as submission from "./submission.js";
import * as unsent from "./unsent.js";
import { element, words } from "./words.js";

const TYPING_PAUSE = 600;
const RETRY_EVERY = 4000;
const CHECK_EVERY = 15_000;
const ROOM_FIRST = 3000; // in a workshop, every phone gets its question before any checks or copies
const REDRAW_COPY_EVERY = 60_000;
const { held } = document.querySelector("[data-held]").dataset;
const redrawn = new Shelf("sessionStorage", "redrawn");
const copyNote = () => document.querySelector("[data-kept]");
const here = () => location.pathname + location.search;
const hasWorker = () => Boolean(navigator.serviceWorker?.controller) && !keeping.isHindered();
const outlastsPage = () => outbox.outlastsPage() && submission.outlastsPage();
let question = null;
let typing = null;
let canRecord = true;
let isRedrawnAsCopy = Boolean(copyNote()) && Date.now() - redrawn.get(here()) < REDRAW_COPY_EVERY;
let hasSignal = !copyNote();

function takeUpScreen() {
  const form = document.querySelector("form[data-answer]");
  question = null;
  question = form && new Question(form, Boolean(copyNote()));
  if (question?.answeredEarly.length) question.record(true);
  if (form) lengths.mark(form);
  readiness.show();
  showUnsent();
}

// After a failure the outbox may lack a change, so the form is left to be sent in the plain way.
function record() {
  try {
    question.record();
  } catch (error) {
    canRecord = false;
    question.showState("", "");
    throw error;
  }
}

// A kind's own script runs after this one, and must hear of what was tapped before it did.
function tellKindsOfEarlyTaps() {
  const early = new Set(question?.answeredEarly);
  const note = ({ target }) => early.add(target);
  addEventListener("change", note);
  addEventListener("DOMContentLoaded", () => {
    removeEventListener("change", note);
    for (const control of early) if (control.checked) control.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

function showUnsent() {
  unsent.show(question, hasSignal, showUnsent);
  given.show();
}

async function go(url) {
  // Once the signal is known to be gone, the expert is not kept waiting at every screen.
  if (hasSignal) hasSignal = (await outbox.flush()) && (await isReachable());
  const refusal = question?.unsent?.refusal;
  if (refusal && !refusal.stopped) return question.showTrouble();
  if (hasSignal) return leaving.goTo(url);
  if (await screens.showCopy(url)) return takeUpScreen();
  // The worker may have it from an earlier edition, and otherwise says that it needs a signal.
  // Before its first copy it has no such page. In a workshop the question stays, as it goes on following the analyst.
  const hasPageToShow = hasWorker() && (await caches.match(`${home}no-signal/`).catch(() => null));
  const done = question?.form.elements.done;
  if (hasPageToShow && outlastsPage() && !done) return leaving.goTo(url);
  if (done?.value) return question.showWaiting();
  if (question) return question.showState("waiting", words.needsSignal);
  document.querySelector("[data-needs-signal]")?.remove();
  const notice = element("p", words.needsSignal, "notice warning");
  notice.dataset.needsSignal = "";
  document.querySelector("main").prepend(notice);
  notice.scrollIntoView({ block: "center" });
}

// A page that comes back as a copy though the server answers is not asked for again at once.
function redraw(url = here()) {
  if (leaving.isUnderWay() || (isRedrawnAsCopy && url === here())) return;
  redrawn.set(url, Date.now());
  if (outlastsPage()) location.replace(url);
}

async function retry() {
  if (isClosed()) return;
  const hadSignal = hasSignal;
  hasSignal = (await outbox.flush()) && (await submission.flush()) && (hasSignal || (await isReachable()));
  showUnsent();
  if (hasSignal && !hadSignal) await checkSaved().then(keeping.resume);
}

// Whatever is shown as saved and is not on the server is sent again, or else shown as it is stored.
async function checkSaved() {
  const screen = question;
  const stamp = screen?.stamp;
  const reply = document.hidden || isClosed() ? null : await saved.check(screen?.answer);
  if (!reply || screen !== question || isClosed()) return;
  question?.takeOverResent();
  showUnsent();
  await outbox.flush();
  await submission.flush();
  if (!question) return (copyNote() || reply.overall !== held) && redraw();
  if (question.unsent || question.stamp !== stamp) return copyNote()?.remove();
  const isOutdated = reply.stopped || reply.answers[question.answer]?.stamp !== stamp;
  if (!isOutdated) return copyNote()?.remove();
  if (!(question.showsSaved || copyNote()) || leaving.isUnderWay()) return;
  question.showState("", "");
  redraw();
}

function keepCopy(isUrgent) {
  const isQuestion = (address) => /^\d+\/$/.test(address.slice(home.length));
  if (!isClosed()) keeping.refresh(isUrgent, [location.pathname, question?.form.dataset.next ?? ""].filter(isQuestion));
}

outbox.events.addEventListener("put", ({ detail: entry }) => {
  if (entry.said || entry.refusal || entry.writer !== question?.writer) return;
  entry.said = said.of(question.form);
  submission.takeBackFor(entry.answer);
});
outbox.events.addEventListener("reply", async ({ detail: { entry, reply, isLatest } }) => {
  hasSignal = true;
  if (reply.ok) saved.rememberSent(entry, reply);
  if (question?.owns(entry) && isLatest) question.showReply(reply);
  // For the plain form, should a script fail from here on.
  if (question?.owns(entry) && reply.ok) for (const name of ["version", "stamp"]) question.form.elements[name].value = reply[name];
  showUnsent();
  if (question || !reply.ok || !outbox.entries().every((each) => each.refusal)) return;
  // The home and review pages were drawn before this answer arrived.
  await submission.flush();
  redraw();
});
outbox.events.addEventListener("unreachable", () => {
  hasSignal = false;
  if (question?.unsent && !question.unsent.refusal) question.showWaiting();
  showUnsent();
});
submission.events.addEventListener("reply", ({ detail }) => {
  showUnsent();
  if (question || leaving.isUnderWay()) return;
  const isOnItsReview = location.pathname === submission.reviewOf(detail.submission);
  detail.reply.submitted && isOnItsReview ? leaving.goTo(home) : redraw();
});
addEventListener("link-ended", async () => {
  if (isClosed()) return;
  close();
  forgetting.clearEntries(storageKey, false);
  await forgetting.clearPages(home);
  if (outlastsPage()) location.replace(here());
});

// On the window, so that a kind's own script has put the form in order first.
for (const type of ["input", "change"]) {
  addEventListener(type, ({ target }) => {
    if (!question || !target.name || (type === "input" && ["radio", "checkbox"].includes(target.type))) return;
    if (target.form !== question.form) return;
    record();
    lengths.mark(question.form);
    clearTimeout(typing);
    typing = setTimeout(outbox.flush, type === "input" ? TYPING_PAUSE : 0);
  });
}
// A form is taken over last of all, so that it is sent in the plain way if anything here fails.
addEventListener("submit", (event) => {
  const form = event.target;
  if (form.matches("[data-submit]")) {
    submission.put(given.submissionOf(form));
    showUnsent();
    retry().then(() => hasSignal || scrollTo(0, 0));
  } else if (form === question?.form && canRecord) press(event.submitter);
  else return;
  event.preventDefault();
});

function press(button) {
  const { form } = question;
  if (button?.name === "start") question.startFrom(button);
  else if (button?.matches("[data-keep-mine]")) question.keepMine();
  else {
    record();
    if (lengths.mark(form)) return question.showTrouble();
    return go(button?.value === "stay" ? location.pathname : form.dataset[button?.value ?? "next"]);
  }
  outbox.flush();
}

addEventListener("click", (event) => {
  if (event.target.closest("[data-keep-saved]") && question.unsent) outbox.discard(question.unsent);
  const link = event.target.closest("a[href]:not([href^='#'])");
  if (!link?.pathname.startsWith(home) || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  // With no worker to fall back on, a link that fails would leave the browser's error page.
  if (hasSignal && hasWorker()) return;
  event.preventDefault();
  question?.unsent?.refusal && hasSignal ? leaving.goTo(link.href) : go(link.href);
});
addEventListener("beforeunload", (event) => outlastsPage() || event.preventDefault());
addEventListener("online", retry);
addEventListener("pageshow", ({ persisted }) => persisted && retry().then(checkSaved));
document.addEventListener("visibilitychange", outbox.flush);
document.addEventListener("visibilitychange", checkSaved);
setInterval(retry, RETRY_EVERY);
setInterval(() => checkSaved().then(() => hasSignal && !document.hidden && keepCopy(false)), CHECK_EVERY);
setTimeout(() => (isRedrawnAsCopy = false), REDRAW_COPY_EVERY);

outbox.retryStopped();
takeUpScreen();
tellKindsOfEarlyTaps();
document.documentElement.dataset.autosaves = "";
if (copyNote()) keepCopy(false);
retry()
  .then(() => document.querySelector("[name=done]") && new Promise((go) => setTimeout(go, ROOM_FIRST * (1 + Math.random()))))
  .then(checkSaved)
  .then(() => hasSignal && keepCopy(location.pathname === home || Boolean(document.getElementById("listed"))));
