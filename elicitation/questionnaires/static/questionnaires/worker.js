// Opens one expert's pages when the server cannot be reached. It only reads: keeping.js makes the copy.
const HOME = new URL(registration.scope).pathname;
const EDITION = "HRA-Edition";
const BEFORE_DOUBT = 1500;
const PROBE_PATIENCE = 2000;
const BUSY_SERVER_PATIENCE = 20000;

// The cache whose static files belong to the last page shown: null if none does, undefined if that is not known.
let filesFrom;

const after = (time) => new Promise((resolve) => setTimeout(resolve, time));
const ownCaches = async () => (await caches.keys()).filter((name) => name.endsWith(`:${HOME}`)).reverse();

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));
addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (request.method !== "GET" || url.origin !== location.origin) return;
  if (request.mode === "navigate") event.respondWith(page(request, url));
  else if (request.destination && url.pathname.startsWith("/static/")) event.respondWith(file(request).then(askedEveryTime));
});

async function page(request, url) {
  const live = fetch(request);
  const copy = await copyOf(url).catch(() => null);
  if (copy && !(await isInTime(live))) {
    filesFrom = copy.cacheName;
    return copy.response;
  }
  const response = await live;
  const names = await ownCaches().catch(() => []);
  filesFrom = names.find((name) => name.endsWith(`:${response.headers.get(EDITION)}:${HOME}`)) || null;
  return response;
}

// A sign-in portal or a proxy may answer in the server's place, and a poor signal may never answer at all.
async function isInTime(live) {
  const isOurs = live.then((response) => response.headers.has(EDITION) || isSound(response)).catch(() => false);
  const waited = after(BEFORE_DOUBT).then(async () => {
    if (await Promise.race([isOurs, "pending"]) === "pending" && (await isReachable())) await after(BUSY_SERVER_PATIENCE);
    return false;
  });
  return Promise.race([isOurs, waited]);
}

// A redirect hides its headers, so the server is asked whether it is there.
const isSound = (response) => response.status < 500 && isReachable();

function isReachable() {
  const asked = fetch("/healthz?only=database", { cache: "no-store" }).then((response) => response.json());
  return Promise.race([asked.then((health) => health.database === "ok"), after(PROBE_PATIENCE)]).catch(() => false);
}

// An earlier edition serves until the newest is whole.
async function copyOf({ pathname, search }) {
  const names = await ownCaches();
  const hasPunctuation = /^\W/.test(pathname.slice(HOME.length));
  if (hasPunctuation && names.length) return { response: Response.redirect(HOME) };
  for (const address of [pathname + search, pathname, `${HOME}no-signal/`]) {
    for (const cacheName of names) {
      const response = await caches.match(address, { cacheName });
      if (response) return { response, cacheName };
    }
  }
  return null;
}

// Or the browser would use a file again from its memory, with a page of another edition.
function askedEveryTime(response) {
  if (!response.ok) return response;
  const headers = { "Content-Type": response.headers.get("Content-Type"), "Cache-Control": "no-store" };
  return new Response(response.body, { headers });
}

async function file(request) {
  const kept = (cacheName) => caches.match(request.url, { cacheName, ignoreVary: true }).catch(() => null);
  const own = filesFrom && (await kept(filesFrom));
  if (own) return own;
  // The browser's own cache may hold a file from before an upgrade.
  const live = fetch(request.url, { cache: "no-cache" });
  if (filesFrom !== undefined) return live;
  const [newest] = await ownCaches();
  const response = await live.catch(() => Response.error());
  return (!response.ok && newest && (await kept(newest))) || response;
}
