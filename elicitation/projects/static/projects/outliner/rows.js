// Draws the rows. It touches only what has changed, and never the row with the caret, which would lose it.

export const tidy = (text) => text.replace(/\s+/g, " ").trim();

export function element(tag, className, textContent) {
  return Object.assign(document.createElement(tag), { className, textContent });
}

// What follows the label is the user's, and may read leftwards.
function note(text) {
  const [line, start] = [element("small", "typed", ""), text.indexOf(":") + 1];
  line.append(text.slice(0, start), " ", element("bdi", "", text.slice(start).trimStart()));
  return line;
}

export class Rows {
  items = new Map();

  constructor(list, template) {
    Object.assign(this, { list, template });
  }

  rename(idOf) {
    this.items = new Map([...this.items].map(([key, item]) => [idOf(key), Object.assign(item, { key: idOf(key) })]));
  }

  draw(nodes, lookOf) {
    const wanted = new Set(nodes.map((node) => node.key));
    for (const [key, item] of this.items) if (!wanted.has(key)) this.items.delete(key), item.remove();
    const focused = document.activeElement?.closest("li");
    let next = this.list.firstElementChild;
    for (const node of nodes) {
      const item = this.items.get(node.key) ?? this.#create(node.key);
      this.#fill(item, node, lookOf(node));
      while (item === focused && next !== item) {
        const passed = next;
        next = next.nextElementSibling;
        passed.remove();
      }
      if (item === next) next = next.nextElementSibling;
      else this.list.insertBefore(item, next);
    }
  }

  #create(key) {
    const item = Object.assign(this.template.content.firstElementChild.cloneNode(true), { key, parts: {} });
    for (const part of item.querySelectorAll("[data-part]")) item.parts[part.dataset.part] = part;
    this.items.set(key, item);
    return item;
  }

  #fill(item, node, look) {
    const { key, code, depth, title, plan, tags, notes, kind } = node;
    const isBranch = node.children.length > 0;
    const drawn = JSON.stringify([key, code, depth, title, plan, tags, notes, kind, isBranch, look]);
    if (drawn === item.drawn) return;
    const { parts } = Object.assign(item, { drawn, id: `task-${key}` });
    item.style.setProperty("--depth", depth);
    const classes = { branch: isBranch, current: look.isCurrent, found: look.isFound, screened: node.is_screened_out, pasted: kind === "paste" };
    for (const name in classes) item.classList.toggle(name, !!classes[name]);
    Object.assign(parts.grip, { tabIndex: look.isCurrent ? 0 : -1, ariaLabel: `${code} ${title}` });
    parts.grip.firstElementChild.textContent = code;
    Object.assign(parts.fold, { ariaLabel: `Subtasks of ${code}`, ariaExpanded: `${!look.hidden}`, disabled: !isBranch });
    Object.assign(parts.title, { ariaLabel: `Title of ${code}`, readOnly: kind === "paste" });
    parts.title.placeholder = kind === "draft" ? "Type a task" : "Untitled";
    parts.plan.ariaLabel = `Plan of ${code}`;
    parts.planned.hidden = !(plan || look.isPlanning);
    this.#write(parts.title, title);
    this.#write(parts.plan, plan);
    const extra = look.hidden ? [[`${look.hidden} folded`, "quiet"]] : kind === "paste" ? [["Pasted", "quiet"]] : [];
    parts.tags.replaceChildren(...[...tags, ...extra].map(([text, tone]) => element("span", `tag wraps ${tone}`, text)));
    parts.notes.replaceChildren(...notes.map(note));
  }

  #write(field, text) {
    const typed = tidy(field.value);
    const isBeingTyped = field === document.activeElement && (typed === tidy(text) || (!typed && field.dataset.part === "title"));
    if (!isBeingTyped && field.value !== text) field.value = text;
    fit(field);
  }
}

// A hidden copy of the text gives the field its height.
export function fit(field) {
  field.parentElement.dataset.text = field.value;
}
