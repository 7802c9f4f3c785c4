// Where copies of the pages are kept: on the device if the browser allows it, or else in this tab.
// Each store has an index: {edition, at, isWhole, rounds, pages: {address: {mark, revised, at}}}.
import { edition, home, Shelf, storageKey } from "./storage.js";

const INDEX = `${home}contents/`;
const newIndex = () => ({ edition, at: 0, isWhole: false, rounds: [], pages: {} });
// The worker finds a cache by the end of its name.
const cacheName = `hra:${storageKey}:${edition}:${home}`;
const ownCaches = async () => (await caches.keys()).filter((name) => name.endsWith(`:${home}`));

export const onDevice = {
  most: Infinity,

  async index() {
    const kept = await caches.match(INDEX, { cacheName });
    return kept ? kept.json() : newIndex();
  },

  async get(address) {
    return (await caches.match(address, { cacheName }))?.text();
  },

  // `pages` is by address. An empty one is removed.
  async put(pages, index, policy = "") {
    const cache = await caches.open(cacheName);
    const headers = { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store", "Content-Security-Policy": policy };
    for (const [address, html] of Object.entries(pages)) {
      await (html ? cache.put(address, new Response(html, { headers })) : cache.delete(address));
    }
    await cache.put(INDEX, new Response(JSON.stringify(index)));
  },

  hasFile: async (address) => Boolean(await caches.match(address, { cacheName, ignoreVary: true })),
  putFile: async (address, response) => (await caches.open(cacheName)).put(address, response),

  async dropOtherEditions() {
    for (const name of await ownCaches()) if (name !== cacheName) await caches.delete(name);
  },

  drop: () => caches.delete(cacheName),
};

const shelf = new Shelf("sessionStorage", "screen");

// A tab has a few megabytes, and the pages are much alike, so each line is kept once.
export const inTab = {
  most: 500,

  read() {
    const kept = shelf.get("all");
    return kept?.index.edition === edition ? kept : { index: newIndex(), lines: [], pages: {} };
  },

  async index() {
    return this.read().index;
  },

  async get(address) {
    const { lines, pages } = this.read();
    return pages[address]?.map((number) => lines[number]).join("\n");
  },

  async put(changed, index) {
    const { lines, pages } = this.read();
    const numbers = new Map();
    const numberOf = (line) => (numbers.has(line) ? numbers : numbers.set(line, numbers.size)).get(line);
    const kept = {};
    for (const address of Object.keys(index.pages)) {
      const own = address in changed ? changed[address].split("\n") : pages[address]?.map((number) => lines[number]);
      if (own?.length > 1) kept[address] = own.map(numberOf);
    }
    shelf.set("all", { index, lines: [...numbers.keys()], pages: kept });
  },
};

const stores = () => (window.caches ? [inTab, onDevice] : [inTab]);

export async function find(address) {
  for (const store of stores()) {
    const html = await store.get(address).catch(() => null);
    if (html) return html;
  }
  return null;
}

// The open rounds as the server last listed them: [{review, answers: [[id, stamp, complete]]}].
export async function rounds() {
  const indexes = await Promise.all(stores().map((store) => store.index().catch(newIndex)));
  return indexes.sort((a, b) => b.at - a.at)[0].rounds;
}
