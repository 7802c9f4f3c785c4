// The browser's storage for one expert. Where it is blocked or full, entries last as long as the page.
export const { storageKey, home, edition } = document.querySelector("[data-storage-key]").dataset;
let closed = false;

// Once the copy has been cleared, nothing that is still under way may begin a new one.
export const close = () => (closed = true);
export const isClosed = () => closed;

export function canStore() {
  const trial = new Shelf("localStorage", "trial");
  trial.set("", "x".repeat(5000));
  const can = trial.outlastsPage;
  trial.delete("");
  return can;
}

export class Shelf {
  constructor(area, name) {
    this.inMemory = new Map();
    this.prefix = `hra:${storageKey}:${name}:`;
    try {
      this.area = window[area];
    } catch {}
  }

  get(id) {
    return JSON.parse(this.inMemory.get(String(id)) ?? this.area?.getItem(this.prefix + id) ?? "null");
  }

  set(id, value) {
    if (closed) return;
    const text = JSON.stringify(value);
    try {
      this.area.setItem(this.prefix + id, text);
      this.inMemory.delete(String(id));
    } catch {
      this.inMemory.set(String(id), text);
    }
  }

  delete(id) {
    this.inMemory.delete(String(id));
    this.area?.removeItem(this.prefix + id);
  }

  ids() {
    const stored = Object.keys(this.area ?? {}).filter((key) => key.startsWith(this.prefix));
    return [...new Set([...stored.map((key) => key.slice(this.prefix.length)), ...this.inMemory.keys()])];
  }

  get outlastsPage() {
    return this.inMemory.size === 0;
  }
}
