// Autosave for every page that an expert's link opens.
import "./language.js";
import * as leaving from "./leaving.js";
import * as outbox from "./outbox.js";
import { Question } from "./question.js";
import * as saved from "./saved.js";
import * as screens from "./screens.js";
import { words } from "./words.js";

const TYPING_PAUSE = 600;
const RETRY_EVERY = 4000;
const CHECK_EVERY = 15_000;
const { held } = document.querySelector("[data-held]").dataset;
let question = null;
let typing = null;
let hasSignal = true;

function takeUpScreen(isCopy = false) {
  const form = document.querySelector("form[data-answer]");
  question = form && new Question(form, isCopy);
  showUnsent();
}

// Says which answers, other than the one on the screen, have not reached the server.
function showUnsent() {
  const others = outbox.entries().filter((entry) => !question?.owns(entry));
  const waiting = others.filter((entry) => !entry.refusal).length;
  const lines = others.filter((entry) => entry.refusal).map(refusalLine);
  if (waiting && !hasSignal) lines.unshift(element("p", words.waiting.replace("{count}", waiting)));
  const place = document.getElementById("unsent");
  place.replaceChildren(...lines);
  place.hidden = !lines.length;
  const submit = document.querySelector("[data-submit] button");
  if (submit) submit.disabled = others.some((entry) => !entry.refusal?.stopped);
}

function refusalLine(entry) {
  const { stopped, newer } = entry.refusal;
  const cause = stopped ?? (newer ? words.changedElsewhere : words.needsCorrecting);
  const line = element("p", `${words.refused.replace("{title}", () => entry.title)} ${cause} `);
  if (!stopped) line.append(Object.assign(element("a", words.open), { href: `${outbox.home}${entry.answer}/` }), " ");
  else line.append(words.sentIfReopened, " ");
  const discard = Object.assign(element("button", words.discard), { className: "small" });
  discard.addEventListener("click", () => (outbox.discard(entry), showUnsent()));
  line.append(discard);
  return line;
}

function element(name, textContent) {
  return Object.assign(document.createElement(name), { textContent });
}

async function go(url) {
  // Once the signal is known to be gone, the expert is not kept waiting at every screen.
  if (hasSignal) hasSignal = (await outbox.flush()) && (await screens.isReachable());
  const refusal = question.unsent?.refusal;
  if (refusal && !refusal.stopped) return question.showTrouble();
  if (hasSignal) return leaving.goTo(url);
  if (screens.showCopy(url)) return takeUpScreen(true);
  question.showState("waiting", words.needsSignal);
}

async function retry() {
  const hadSignal = hasSignal;
  hasSignal = (await outbox.flush()) && (hasSignal || (await screens.isReachable()));
  if (hasSignal && !hadSignal) await checkSaved();
}

// Whatever is shown as saved and is not on the server is sent again, or else shown as it is stored.
async function checkSaved() {
  const reply = document.hidden ? null : await saved.check(Boolean(question));
  if (!reply) return;
  question?.takeOverResent();
  showUnsent();
  await outbox.flush();
  const isUntrue = question
    ? question.showsSaved && (reply.stopped || !saved.get(question.answer))
    : reply.overall !== held;
  if (!isUntrue || leaving.isUnderWay()) return;
  question?.showState("", "");
  if (outbox.outlastsPage() || !outbox.entries().length) location.replace(location.pathname + location.search);
}

outbox.events.addEventListener("reply", ({ detail: { entry, reply, isLatest } }) => {
  hasSignal = true;
  if (reply.ok) saved.remember({ ...entry, version: reply.version, stamp: reply.stamp });
  if (question?.owns(entry) && isLatest) question.showReply(reply);
  showUnsent();
  // The home and review pages were drawn before this answer arrived.
  const isBehind = !question && reply.ok && outbox.entries().every((each) => each.refusal);
  if (isBehind && !leaving.isUnderWay()) location.replace(location.pathname + location.search);
});
outbox.events.addEventListener("unreachable", () => {
  hasSignal = false;
  if (question?.unsent && !question.unsent.refusal) question.showWaiting();
  showUnsent();
});

// On the window, so that a kind's own script has put the form in order first.
for (const type of ["input", "change"]) {
  addEventListener(type, ({ target }) => {
    if (!question || !target.name || (type === "input" && ["radio", "checkbox"].includes(target.type))) return;
    question.record();
    clearTimeout(typing);
    typing = setTimeout(outbox.flush, type === "input" ? TYPING_PAUSE : 0);
  });
}
addEventListener("submit", (event) => {
  if (event.target !== question?.form) return;
  event.preventDefault();
  const button = event.submitter;
  if (button?.name === "start") question.startFrom(button);
  else if (button?.value === "stay") question.keepMine();
  else return question.record(), go(question.form.dataset[button?.value ?? "next"]);
  outbox.flush();
});
addEventListener("click", ({ target }) => {
  if (target.closest("[data-keep-saved]") && question.unsent) outbox.discard(question.unsent);
});
addEventListener("beforeunload", (event) => {
  if (!outbox.outlastsPage() && outbox.entries().length) event.preventDefault();
});
addEventListener("online", retry);
addEventListener("pageshow", ({ persisted }) => persisted && retry().then(checkSaved));
document.addEventListener("visibilitychange", outbox.flush);
document.addEventListener("visibilitychange", checkSaved);
setInterval(retry, RETRY_EVERY);
setInterval(checkSaved, CHECK_EVERY);

if (document.querySelector("form[data-answer]")) screens.keepCurrent();
outbox.retryStopped();
takeUpScreen();
retry()
  .then(checkSaved)
  .then(() => question && screens.fetchAhead(question.form.dataset.upcoming.split(" ").filter(Boolean)));
