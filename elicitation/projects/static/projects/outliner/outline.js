// What the user can do to the outline, whether by key, button or drag.
import { Outbox, newName } from "./outbox.js";
import { Rows } from "./rows.js";
import { Tree, before, isWithin, placeOf } from "./tree.js";

const OPEN_UP_TO = 1000; // tasks; a larger tree starts folded

const sizeOf = (node) => node.children.reduce((sum, child) => sum + 1 + sizeOf(child), 0);
const heightOf = (node) => 1 + Math.max(0, ...node.children.map(heightOf));

export class Outline {
  draft = null; // a new row, which becomes a task with its first letter
  found = new Set();
  #current = null;
  #planning = null;

  constructor(root, state, panel) {
    Object.assign(this, { panel, mostLevels: Number(root.dataset.levels), foldKey: `folded ${root.dataset.url}` });
    this.rows = new Rows(root.querySelector(".outline"), root.querySelector("template"));
    this.outbox = new Outbox(root.dataset, state, { onChange: () => this.draw(), onReply: (reply) => this.#take(reply) });
    this.folded = new Set(this.#foldedBefore() ?? (state.rows.length > OPEN_UP_TO ? state.rows.map((row) => row.parent) : []));
    this.folded.delete(null);
  }

  get current() {
    return this.tree.get(this.#current);
  }

  draw() {
    const { state, edits } = this.outbox;
    this.tree = new Tree(state, this.draft ? [...edits, this.draft] : edits);
    if (!this.tree.all.length) {
      this.draft = { do: "draft", name: newName(), text: "", parent: null, after: null };
      return this.draw();
    }
    // A reply can put the row with the caret, or the one in question, inside a folded branch.
    for (const node of [this.current, this.tree.get(edits[0] && this.outbox.stop ? (edits[0].task ?? edits[0].name) : null)]) {
      for (let above = node?.parent; above; above = above.parent) this.folded.delete(above.key);
    }
    const open = (node) => [node, ...(this.folded.has(node.key) ? [] : node.children.flatMap(open))];
    this.visible = this.tree.root.children.flatMap(open);
    this.#current = (this.current ?? this.visible[0]).key;
    this.rows.draw(this.visible, (node) => ({
      isCurrent: node.key === this.#current,
      isPlanning: node.key === this.#planning,
      isFound: this.found.has(node.key),
      hidden: this.folded.has(node.key) ? sizeOf(node) : 0,
    }));
    this.panel.draw(this);
  }

  select(key, part = null) {
    this.#current = key;
    this.#planning = part === "plan" ? key : null;
    this.draw();
  }

  focus(node, part = "title") {
    if (!node) return;
    this.select(node.key, part);
    const field = this.rows.items.get(node.key)?.parts[part];
    field?.focus();
    field?.setSelectionRange?.(field.value.length, field.value.length);
  }

  dropDraft() {
    if (!this.draft || this.draft.name === this.#current) return;
    this.draft = null;
    this.draw();
  }

  neighbour(node, step) {
    return this.visible[this.visible.indexOf(node) + step];
  }

  write(node, field, text) {
    if (node.kind !== "draft") return text !== node[field] && this.outbox.write(node, field, text);
    if (!text) return;
    const edit = { ...this.draft, do: "add", text };
    this.draft = null;
    this.outbox.add(edit, true);
  }

  // A title that has been rubbed out is not saved as its last letter.
  empty(node, oldTitle) {
    if (node.kind === "draft") return;
    if (node.kind === "add") {
      this.draft = { do: "draft", name: node.key, text: "", parent: node.parent.key, after: before(node)?.key ?? null };
      if (this.outbox.takeBack(node.key)) return;
      this.draft = null;
    }
    this.write(node, "title", oldTitle || this.outbox.state.rows.find((row) => row.id === node.key)?.title || node.title);
  }

  addAfter(node) {
    if (node.kind === "draft") return this.focus(node);
    const isOpen = node.children.length && !this.folded.has(node.key);
    isOpen ? this.#addAt(node, null) : this.#addAt(node.parent, node);
  }

  addBefore(node) {
    this.#addAt(node.parent, before(node));
  }

  addUnder(node) {
    if (this.#fits(node, 1)) this.#addAt(node, node.children.at(-1));
  }

  paste(node, text) {
    const isOpen = node.children.length && !this.folded.has(node.key);
    const place = node.kind === "draft" ? [node.parent, before(node)] : isOpen ? [node] : [node.parent, node];
    const edit = { do: "paste", name: newName(), text, parent: place[0].key, after: place[1]?.key ?? null };
    // The caret goes on to a new row, as the pasted lines are not tasks until the server has read them.
    this.draft = { do: "draft", name: node.kind === "draft" ? node.key : newName(), text: "", parent: edit.parent, after: edit.name };
    this.outbox.add(edit);
    this.focus(this.tree.get(this.draft.name));
  }

  // The new parent, and the task to follow; nothing if it can go no further.
  destination(node, direction) {
    const [{ parent }, above] = [node, before(node)];
    const below = parent.children[placeOf(node) + 1];
    if (direction === "up") return above && [parent, before(above)];
    if (direction === "down") return below && [parent, below];
    if (direction === "indent") return above && [above, above.children.at(-1)];
    return parent.parent && [parent.parent, parent];
  }

  step(node, direction) {
    const place = this.destination(node, direction);
    if (place) this.move(node, ...place);
  }

  move(node, parent, after) {
    const isThere = parent === node.parent && (after === node || after === before(node));
    if (isThere || node.kind === "paste" || isWithin(parent, node) || !this.#fits(parent, heightOf(node))) return;
    const place = { parent: parent.key, after: after?.key ?? null };
    if (node.kind === "draft") Object.assign(this.draft, place), this.draw();
    else this.outbox.add({ do: "move", task: node.key, source: node.parent.key, ...place });
    this.rows.items.get(node.key)?.parts.title.scrollIntoView({ block: "nearest" });
    this.panel.announce(`Now ${this.tree.get(node.key).code}`);
  }

  remove(node, part = "title") {
    if (node.kind === "paste") return;
    const waits = node.children.length > 0 || node.answers > 0; // the server will ask first
    const next = this.neighbour(node, -1) ?? node.parent.children[1];
    if (!waits) this.focus(next, part);
    if (node.kind === "draft") return this.dropDraft();
    if (!this.outbox.takeBack(node.key)) this.outbox.add({ do: "delete", task: node.key, was: node.title, waits });
    if (!waits && !next) this.focus(this.current, part);
  }

  fold(nodes, isFolded) {
    for (const node of nodes.filter((each) => each.children.length)) isFolded ? this.folded.add(node.key) : this.folded.delete(node.key);
    for (let above = this.current.parent; above; above = above.parent) if (this.folded.has(above.key)) this.#current = above.key;
    try {
      sessionStorage.setItem(this.foldKey, JSON.stringify([...this.folded]));
    } catch {} // folds are then forgotten with the page
    this.draw();
  }

  #foldedBefore() {
    try {
      return JSON.parse(sessionStorage.getItem(this.foldKey));
    } catch {
      return null;
    }
  }

  #addAt(parent, after) {
    if (after?.kind === "draft") after = before(after);
    this.draft = { do: "draft", name: newName(), text: "", parent: parent.key, after: after?.key ?? null };
    this.draw();
    this.focus(this.tree.get(this.draft.name));
  }

  #fits(parent, levels) {
    const fits = parent.depth + 1 + levels <= this.mostLevels;
    if (!fits) this.panel.note(`A task tree has at most ${this.mostLevels} levels.`);
    return fits;
  }

  #take({ idOf, made, warnings }) {
    this.rows.rename(idOf);
    [this.#current, this.#planning] = [idOf(this.#current), idOf(this.#planning)];
    this.folded = new Set([...this.folded].map(idOf));
    if (this.draft) Object.assign(this.draft, { parent: idOf(this.draft.parent), after: idOf(this.draft.after) });
    for (const text of warnings) this.panel.note(text);
    const deleted = made.findLast((edit) => edit.do === "delete");
    if (deleted) {
      const undo = () => this.outbox.add({ do: "restore", task: idOf(deleted.task) });
      this.panel.note(`Deleted “${deleted.was}”.`, undo);
    }
    if (made.some((edit) => edit.do === "restore") && this.tree.all.length === 1) this.draft = null;
  }
}
