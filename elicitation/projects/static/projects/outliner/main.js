// Turns the Tasks page into an outliner. Without it, the page's forms do the same.
import * as drag from "./drag.js";
import * as keys from "./keys.js";
import { Outline } from "./outline.js";
import { Panel } from "./panel.js";

const part = (name) => document.getElementById(`outline-${name}`);
const root = document.getElementById("outliner");
const panel = new Panel();
let leave = null; // what to do once everything is saved

for (const each of document.querySelectorAll("main .without-script")) each.remove();
const outline = new Outline(root, JSON.parse(part("state").textContent), {
  announce: (text) => panel.announce(text),
  note: (...note) => panel.note(...note),
  draw() {
    panel.draw(outline);
    const { edits, stop, trouble } = outline.outbox;
    if (!leave || (edits.length && !stop && !trouble)) return;
    if (!stop) setTimeout(leave);
    leave = null;
  },
});
const { outbox } = outline;

function onceSaved(action) {
  leave = action;
  outbox.flush();
  outline.draw();
}

function openDetails() {
  const { key } = outline.current;
  if (typeof key === "number") location.assign(`${root.dataset.tasks}${key}/`);
}

const COMMANDS = {
  add: (node) => outline.addAfter(node),
  subtask: (node) => outline.addUnder(node),
  plan: (node) => outline.focus(node, "plan"),
  details: () => onceSaved(openDetails),
  delete: (node) => outline.remove(node, document.activeElement.matches("textarea") ? "title" : "grip"),
  fold: () => outline.fold(outline.tree.all, part("fold").folds),
  show: () => panel.showQuestion(),
};
// The caret stays in its title, and so a phone's keyboard stays open.
part("tools").addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault());
part("tools").addEventListener("click", ({ target }) => {
  const button = target.closest("[data-step], [data-command]");
  if (!button || button.ariaDisabled === "true") return;
  if (button.dataset.step) outline.step(outline.current, button.dataset.step);
  else COMMANDS[button.dataset.command](outline.current);
});
part("renumber").addEventListener("submit", (event) => (event.preventDefault(), outbox.add({ do: "renumber" })));

// The branch with that code, or else the tasks that have all those words. Asking again goes to the next.
function find(text) {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const dotted = (code) => code.toLowerCase().replaceAll("-", ".").replace(/\.$/, "");
  const { all } = outline.tree;
  const has = (node) => words.length && words.every((word) => `${node.code} ${node.title}`.toLowerCase().includes(word));
  const coded = all.filter((node) => dotted(node.code) === dotted(text.trim()));
  const found = coded.length ? coded : all.filter(has);
  const place = (found.indexOf(outline.current) + 1) % found.length;
  outline.found = new Set(found.map((node) => node.key));
  part("found").textContent = found.length ? `${place + 1} of ${found.length}` : words.length ? "None found" : "";
  found.length ? show(found[place]) : outline.draw();
}

function show(node) {
  outline.select(node.key);
  outline.rows.items.get(node.key).scrollIntoView({ block: "center" });
}
part("finder").addEventListener("submit", (event) => (event.preventDefault(), find(event.target.elements.find.value)));

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]:not([target], [href^='#'])");
  if (!link || !outbox.edits.length || outbox.stop || outbox.trouble || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  onceSaved(() => location.assign(link.href));
});
addEventListener("beforeunload", (event) => outbox.edits.length && (outbox.flush(), event.preventDefault()));
addEventListener("online", () => outbox.refresh());
addEventListener("pageshow", ({ persisted }) => persisted && outbox.refresh());
document.addEventListener("visibilitychange", () => (document.hidden ? outbox.flush() : outbox.refresh()));

keys.listen(outline);
drag.listen(outline, part("tools"));
outline.draw();
if (outbox.edits.length || performance.getEntriesByType("navigation")[0]?.type === "back_forward") outbox.refresh();

const query = new URLSearchParams(location.search);
const wanted = outline.tree.get(Number(location.hash.match(/^#task-(\d+)$/)?.[1] ?? query.get("task")));
if (wanted) show(wanted);
else if (query.get("find")) find(query.get("find"));
else if (outline.draft) outline.focus(outline.current);
