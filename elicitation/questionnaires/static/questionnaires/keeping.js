// Fetches the pages ahead of need, and again once they have changed.
import { inTab, onDevice } from "./copies.js";
import * as saved from "./saved.js";
import { ask, askServer, isReachable } from "./signal.js";
import { canStore, edition, home, isClosed } from "./storage.js";

const AT_ONCE = 20;
const PATIENCE = 40_000;
const STAYS_FRESH = 5 * 60_000;
const REWORDING_WAITS = 60 * 60_000; // or every edit by an analyst would have the whole panel fetch everything
const STATIC_FILE = /(?:src|href)="(\/static\/[^"]+)"/g;
const IMPORT = /^import\b[^"]*"(\.[^"]+)";$/gm;

export const events = new EventTarget();
let obstacle; // why the pages cannot be kept on the device, or "" if they can
let running = null;
let isBehind = false;

class Interrupted extends Error {}

// Unless `isUrgent`, the server is asked only if the copy is some minutes old, or lacks one of `needed`.
export function refresh(isUrgent, needed = []) {
  running = running ?? refreshOnce(isUrgent, needed).finally(() => (running = null));
  return running;
}

export const isHindered = () => Boolean(obstacle);
export const resume = () => isBehind && refresh(true);

async function refreshOnce(isUrgent, needed) {
  try {
    if (obstacle === undefined) obstacle = await startWorker();
    await fill(obstacle ? inTab : onDevice, isUrgent, needed);
    isBehind = false;
  } catch (error) {
    if (error instanceof Interrupted) return void (isBehind = true);
    if (obstacle) throw error;
    obstacle = obstacleIn(error);
    await onDevice.drop().catch(() => {}); // to leave room for the answers
    await refreshOnce(true, needed);
  }
}

async function startWorker() {
  if (!canStore()) return "blocked";
  if (!isSecureContext) return "insecure";
  try {
    const { serviceWorker } = navigator;
    const known = await serviceWorker.getRegistration(home);
    if (!known?.active) await serviceWorker.register(`${home}worker.js`).then(untilActive);
    return window.caches ? "" : "unsupported";
  } catch (error) {
    if (!navigator.serviceWorker || (await isReachable())) return obstacleIn(error);
    report("stalled");
    throw new Interrupted();
  }
}

const obstacleIn = (error) => (error.name === "QuotaExceededError" ? "full" : "unsupported");

function untilActive({ active, installing, waiting }) {
  const worker = installing ?? waiting;
  return active ?? new Promise((resolve, reject) => {
    worker.addEventListener("statechange", () => {
      if (worker.state === "activated") resolve();
      if (worker.state === "redundant") reject(new Error("The worker could not be installed."));
    });
  });
}

function report(state, part = Number(state === "ready")) {
  events.dispatchEvent(new CustomEvent("state", { detail: { state: obstacle || state, part } }));
}

async function fill(store, isUrgent, needed) {
  const index = await store.index();
  const isFresh = Math.abs(Date.now() - index.at) < STAYS_FRESH && needed.every((address) => index.pages[address]);
  // An urgent look may find a new round, so "ready" waits for it.
  if (!index.isWhole || !isUrgent) report(index.isWhole ? "ready" : "fetching");
  if (index.isWhole && isFresh && !isUrgent) return;

  const stampsBefore = saved.stampsOnDevice();
  const contents = await askServer(`${home}contents/`, "pages");
  // The next page to be loaded is of the new edition, and takes over.
  if (contents?.edition !== edition || isClosed()) {
    report(index.isWhole && !contents ? "ready" : "stalled");
    if (contents) return;
    throw new Interrupted();
  }
  saved.compareAll(stampsBefore, contents.rounds.flatMap((round) => round.answers));

  const wanted = inOrderOfNeed(contents).slice(0, store.most);
  const gone = Object.keys(index.pages).filter((address) => !(address in contents.pages));
  const due = wanted.filter((address) => isDue(index.pages[address], contents.pages[address], contents.revised));
  const part = () => wanted.filter((address) => index.pages[address]).length / wanted.length;
  for (const address of gone) delete index.pages[address];
  Object.assign(index, { rounds: contents.rounds, at: 0, isWhole: part() === 1 });
  await store.put(Object.fromEntries(gone.map((address) => [address, ""])), index);

  try {
    while (due.length) {
      if (!index.isWhole) report("fetching", part());
      const began = Date.now();
      const { pages, policy } = await fetchPages(due.splice(0, AT_ONCE));
      if (store === onDevice) await keepFiles(Object.values(pages).join(""));
      if (isClosed()) return;
      for (const address of Object.keys(pages)) {
        index.pages[address] = { mark: contents.pages[address], revised: contents.revised, at: began };
      }
      await store.put(pages, index, policy);
      // A busy server gets as long a rest as it took.
      if (due.length) await new Promise((resolve) => setTimeout(resolve, Math.min(Date.now() - began, 2000)));
    }
  } catch (error) {
    if (!index.isWhole) report("stalled", part());
    throw error;
  }
  if (isClosed()) return;
  await store.put({}, Object.assign(index, { at: Date.now(), isWhole: true }));
  if (store === onDevice) await onDevice.dropOtherEditions();
  report("ready");
}

function isDue(kept, mark, revised) {
  return !kept || kept.mark !== mark || (kept.revised !== revised && Date.now() - kept.at > REWORDING_WAITS);
}

// What is not a question, then the questions from this one on, or from the first that is unfinished.
function inOrderOfNeed({ pages, rounds }) {
  const answers = rounds.flatMap((round) => round.answers);
  const questions = answers.map(([id]) => `${home}${id}/`);
  const here = questions.indexOf(location.pathname);
  const start = Math.max((here >= 0 ? here : answers.findIndex(([, , complete]) => !complete)) - 1, 0);
  const isQuestion = new Set(questions);
  const others = Object.keys(pages).filter((address) => !isQuestion.has(address));
  return [...others, ...questions.slice(start), ...questions.slice(0, start).reverse()];
}

async function fetchPages(addresses) {
  const query = new URLSearchParams(addresses.map((address) => ["page", address.slice(home.length)]));
  const read = async (response) => ({ headers: response.headers, parts: (await response.text()).split("<!--copy-->") });
  const reply = await ask(`${home}copies/?${query}`, { priority: "low" }, read, PATIENCE);
  if (reply?.headers.get("HRA-Edition") !== edition || reply.parts.length !== addresses.length + 2) throw new Interrupted();
  const pages = Object.fromEntries(addresses.map((address, place) => [address, reply.parts[place + 1]]));
  return { pages, policy: reply.headers.get("Content-Security-Policy") ?? "" };
}

const namedIn = (text, pattern, base) => [...new Set([...text.matchAll(pattern)].map(([, name]) => new URL(name, base).href))];

// A file is stored after those that it imports, and a page after its files, so that what is there always works.
async function keepFiles(text, pattern = STATIC_FILE, base = location.href, seen = new Set()) {
  for (const address of namedIn(text, pattern, base)) {
    if (seen.has(address) || (await onDevice.hasFile(address))) continue;
    seen.add(address);
    const read = async (response) => ({ response, text: await response.clone().text() });
    const file = await ask(address, { cache: "no-cache", priority: "low" }, read, PATIENCE);
    if (!file?.response.ok || file.response.headers.get("Content-Type").includes("html")) throw new Interrupted();
    await keepFiles(file.text, IMPORT, address, seen);
    if (!isClosed()) await onDevice.putFile(address, file.response);
  }
}
