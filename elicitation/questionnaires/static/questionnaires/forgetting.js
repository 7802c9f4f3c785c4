// Clears one link's copy from this browser. It also runs on the page of a dead link, which knows no expert.
const UNSENT = /^hra:\w+:(unsent|submission):/;
// Enough of a link to know it again, and too little to use.
export const markOf = (home) => home.slice(-9, -1);
export const linkEntry = (storageKey) => `hra:${storageKey}:link:mark`;

function entriesOf(test) {
  return ["localStorage", "sessionStorage"].flatMap((name) => {
    try {
      return Object.keys(window[name]).filter(test).map((key) => ({ key, area: window[name] }));
    } catch {
      return [];
    }
  });
}

const ownEntries = (storageKey) => entriesOf((key) => key.startsWith(`hra:${storageKey}:`));
export const unsentOf = (storageKey) => ownEntries(storageKey).filter(({ key }) => UNSENT.test(key));

// Whose link this is, unless they have since opened a newer one here.
export function storageKeyOf(home) {
  const isThisLink = ({ key, area }) => area.getItem(key) === JSON.stringify(markOf(home));
  return entriesOf((key) => key.endsWith(":link:mark")).find(isThisLink)?.key.split(":")[1];
}

// What has not been sent stays for the expert's next link, unless it is to go `withUnsent`.
export function clearEntries(storageKey, withUnsent) {
  const stays = (key) => UNSENT.test(key) || (key === linkEntry(storageKey) && unsentOf(storageKey).length);
  for (const { key, area } of ownEntries(storageKey)) if (withUnsent || !stays(key)) area.removeItem(key);
}

export async function clearPages(home) {
  try {
    for (const name of await caches.keys()) if (name.endsWith(`:${home}`)) await caches.delete(name);
    await (await navigator.serviceWorker.getRegistration(home))?.unregister();
  } catch {} // a browser that has neither has kept nothing
}

// The same expert's earlier links are dead, as they have only one at a time.
export async function clearEarlierLinks(storageKey, home) {
  const names = (await window.caches?.keys().catch(() => [])) ?? [];
  const homes = names.filter((name) => name.startsWith(`hra:${storageKey}:`)).map((name) => name.split(":")[3]);
  for (const earlier of homes) if (earlier !== home) await clearPages(earlier);
}
