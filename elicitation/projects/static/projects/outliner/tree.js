// The tree as the user sees it: what the server last said, with the unsaved edits made on top.

const segmentAfter = (last = "0") => (/\d$/.test(last) ? last.replace(/\d+$/, (number) => Number(number) + 1) : "…");
const hasAnswers = (node) => node.answers > 0 || node.children.some(hasAnswers);

export const placeOf = (node) => node.parent.children.indexOf(node);
export const before = (node) => node.parent.children[placeOf(node) - 1];
export const isWithin = (node, branch) => !!node && (node === branch || isWithin(node.parent, branch));

export class Tree {
  constructor(state, edits) {
    this.root = { key: null, depth: -1, children: [] };
    this.nodes = new Map([[null, this.root]]);
    for (const row of state.rows) {
      const node = this.#node(row.id, row);
      node.segment = row.code.split(/[.-]/).pop();
      node.parent = this.nodes.get(row.parent);
      node.parent.children.push(node);
    }
    for (const edit of edits) this.#make(edit);
    this.all = [];
    this.#number(this.root, state.separator);
  }

  get(key) {
    return key === null ? undefined : this.nodes.get(key);
  }

  #node(key, values) {
    const node = { key, title: "", plan: "", answers: 0, tags: [], notes: [], ...values, children: [] };
    this.nodes.set(key, node);
    return node;
  }

  #make(edit) {
    const node = this.get(edit.task ?? null);
    const [after, parent] = [this.get(edit.after ?? null), this.nodes.get(edit.parent ?? null)];
    if (["add", "paste", "draft"].includes(edit.do)) {
      const added = this.#node(edit.name, { title: edit.text, kind: edit.do });
      if (after) this.#insert(added, after.parent, placeOf(after) + 1);
      else this.#insert(added, parent ?? this.root, parent && !edit.after ? 0 : Infinity);
    } else if (edit.do === "title" || edit.do === "plan") {
      // A task that a colleague has deleted stays in sight for as long as it holds typed text.
      const written = node ?? this.#insert(this.#node(edit.task, { title: edit.label }), this.root, Infinity);
      written[edit.do] = edit.text;
    } else if (edit.do === "move" && node && parent && after !== node && !isWithin(parent, node)) {
      if (edit.after && after?.parent !== parent) return;
      const segments = parent === node.parent ? parent.children.map((each) => each.segment) : undefined;
      this.#remove(node);
      this.#insert(node, parent, after ? placeOf(after) + 1 : 0, segments);
    } else if (edit.do === "delete" && node && !edit.waits) {
      this.#remove(node);
      const forget = (each) => (this.nodes.delete(each.key), each.children.forEach(forget));
      forget(node);
    }
  }

  // These two number as the server does, so that nothing jumps when it answers.
  #insert(node, parent, place, segments) {
    segments ??= [...parent.children.map((each) => each.segment), segmentAfter(parent.children.at(-1)?.segment)];
    parent.children.splice(place, 0, Object.assign(node, { parent }));
    parent.children.forEach((each, at) => (each.segment = segments[at]));
    return node;
  }

  #remove(node) {
    const [siblings, place] = [node.parent.children, placeOf(node)];
    const wasUnbroken = siblings.every((each, at) => Number(each.segment) === at + 1);
    siblings.splice(place, 1);
    if (wasUnbroken && !siblings.slice(place).some(hasAnswers)) siblings.forEach((each, at) => (each.segment = `${at + 1}`));
  }

  #number(parent, separator) {
    const plain = (code) => code?.replace(/[.-]0*/g, ".").replace(/^0+/, "");
    for (const node of parent.children) {
      const code = parent.key === null ? node.segment : parent.code + separator + node.segment;
      if (plain(code) !== plain(node.code)) node.code = code;
      node.depth = parent.depth + 1;
      this.all.push(node);
      this.#number(node, separator);
    }
  }
}
