// Typing, and the keys. Tab indents inside a title; Escape leads to the task's number, where Tab is Tab again.
import { fit, tidy } from "./rows.js";

const STEPS = { ArrowUp: "up", ArrowDown: "down", ArrowLeft: "outdent", ArrowRight: "indent" };
const IS_MAC = /Mac|iP/.test(navigator.platform);

const hasLines = (text) => /[\r\n]/.test(text.trim());
const isOneLine = (field) => field.clientHeight < 2 * parseFloat(getComputedStyle(field).lineHeight);

export function listen(outline) {
  const { list } = outline.rows;
  const on = (type, handle) =>
    list.addEventListener(type, (event) => {
      const node = outline.tree.get(event.target.closest("li")?.key ?? null);
      if (node) handle(event, node, event.target.closest("[data-part]")?.dataset.part);
    });
  let [oldTitle, isPointing] = ["", false];

  // An empty row goes once the user is elsewhere, but not in the middle of a click, which would then miss.
  list.addEventListener("pointerdown", () => (isPointing = true));
  for (const type of ["click", "pointercancel", "keydown"]) {
    addEventListener(type, () => (isPointing &&= (outline.dropDraft(), false)));
  }
  on("focusin", (event, node, part) => {
    if (!part) return;
    if (part === "title") oldTitle = node.title;
    outline.select(node.key, part);
    if (!isPointing) outline.dropDraft();
  });
  on("focusout", ({ target }, node, part) => {
    const wasEmptied = part === "title" && !tidy(target.value) && node.title && document.hasFocus();
    if (wasEmptied) (target.value = node.title), fit(target);
    // Afterwards, as the browser also sends this while a row is being taken away.
    queueMicrotask(() => outline.outbox.flush());
  });

  on("input", ({ target }, node, part) => {
    fit(target);
    const text = part === "plan" ? target.value.trim() : tidy(target.value);
    if (text || part === "plan") outline.write(node, part, text);
    else outline.empty(node, oldTitle);
  });
  on("paste", (event, node, part) => {
    const text = event.clipboardData.getData("text/plain");
    if (part === "title" && hasLines(text)) event.preventDefault(), outline.paste(node, text);
  });
  // A phone's keyboard sends Enter and pasted text only this way.
  on("beforeinput", (event, node, part) => {
    if (part !== "title") return;
    if (["insertLineBreak", "insertParagraph"].includes(event.inputType)) event.preventDefault(), enter(event.target, node);
    else if (hasLines(event.data ?? "")) event.preventDefault(), outline.paste(node, event.data);
  });
  on("click", (event, node, part) => {
    if (part === "fold") outline.fold([node], !outline.folded.has(node.key));
    if (part === "grip" && event.detail === 0) outline.focus(node);
  });
  on("keydown", (event, node, part) => {
    if (event.isComposing || !["title", "plan", "grip"].includes(part)) return;
    const act = anywhere(event, node, part) ?? { title: inTitle, plan: inPlan, grip: onGrip }[part](event, node);
    if (act) event.preventDefault(), act();
  });

  function enter(field, node) {
    if (node.kind === "draft") outline.step(node, "outdent");
    else if (field.value && field.selectionEnd === 0) outline.addBefore(node);
    else outline.addAfter(node);
  }

  function anywhere({ key, altKey, ctrlKey, metaKey }, node, part) {
    const isSideways = key === "ArrowLeft" || key === "ArrowRight";
    if (key === "Escape" && part !== "grip") return () => outline.focus(node, "grip");
    if (!(key in STEPS)) return;
    // On a Mac, Option with a sideways arrow moves the caret by a word.
    if (altKey && !(IS_MAC && isSideways && part !== "grip")) return () => outline.step(node, STEPS[key]);
    if ((ctrlKey || metaKey) && !isSideways) return () => outline.fold([node], key === "ArrowUp");
  }

  function inTitle({ key, shiftKey, altKey, ctrlKey, metaKey, repeat, target }, node) {
    if (altKey || ctrlKey || metaKey) return;
    if (key === "Tab") return () => outline.step(node, shiftKey ? "outdent" : "indent");
    if (key === "Enter" && shiftKey) return () => ["draft", "paste"].includes(node.kind) || outline.focus(node, "plan");
    if (key === "Enter") return () => enter(target, node);
    // Not while the key is held, or it would eat its way up the outline.
    if (key === "Backspace" && !target.value && !repeat) return () => outline.remove(node);
    const step = { ArrowUp: -1, ArrowDown: 1 }[key];
    const isAtEdge = target.selectionStart === (step < 0 ? 0 : target.value.length);
    if (step && !shiftKey && (isAtEdge || isOneLine(target))) return () => outline.focus(outline.neighbour(node, step));
  }

  function inPlan({ key, shiftKey }, node) {
    if (key === "Enter" && !shiftKey) return () => outline.focus(node);
  }

  function onGrip({ key, repeat }, node) {
    const step = { ArrowUp: -1, ArrowDown: 1 }[key];
    if (step) return () => outline.focus(outline.neighbour(node, step), "grip");
    if (key in STEPS) return () => outline.fold([node], key === "ArrowLeft");
    if (key === "Delete" && !repeat) return () => outline.remove(node, "grip");
  }
}
