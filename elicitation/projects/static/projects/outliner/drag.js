// Dragging a task by its number, with a mouse or a finger. Pointer events serve both; HTML's drag and drop does not.
import { before, isWithin } from "./tree.js";

const SLACK = 5; // px that a click may wander
const EDGE = 60; // px from the window's edge, within which it scrolls

export function listen(outline, tools) {
  outline.rows.list.addEventListener("pointerdown", (start) => {
    const grip = start.target.closest("[data-part=grip]");
    if (!grip || start.button !== 0) return;
    const item = grip.closest("li");
    const listening = new AbortController();
    let [pointer, target, isDragging] = [start, null, false];

    function aim() {
      target?.item.removeAttribute("data-drop");
      target = null;
      const { left, width } = outline.rows.list.getBoundingClientRect();
      const over = document.elementFromPoint(left + width / 2, pointer.clientY)?.closest(".outline > li");
      const node = outline.tree.get(over?.key ?? null);
      if (!node || node.kind === "draft" || isWithin(node, outline.tree.get(item.key))) return;
      const { top, height } = over.getBoundingClientRect();
      const share = (pointer.clientY - top) / height;
      const isOpen = node.children.length && !outline.folded.has(node.key);
      target = { item: over, where: share < 0.33 ? "before" : share < 0.67 ? "inside" : isOpen ? "first" : "after" };
      over.dataset.drop = target.where;
    }

    function scroll() {
      if (listening.signal.aborted) return;
      const up = Math.max(0, tools.getBoundingClientRect().bottom - pointer.clientY);
      const down = Math.max(0, pointer.clientY - (innerHeight - EDGE));
      if (up || down) scrollBy(0, (down - up) / 3), aim();
      requestAnimationFrame(scroll);
    }

    function end() {
      listening.abort();
      item.classList.remove("dragged");
      target?.item.removeAttribute("data-drop");
    }

    function drop() {
      end();
      if (!target) return;
      outline.select(item.key);
      outline.dropDraft();
      const [node, other] = [item, target.item].map((each) => outline.tree.get(each.key));
      if (!node || !other) return;
      const places = {
        before: [other.parent, before(other)],
        inside: [other, other.children.at(-1)],
        first: [other],
        after: [other.parent, other],
      };
      outline.move(node, ...places[target.where]);
    }

    const on = (type, handle) => addEventListener(type, handle, { signal: listening.signal });
    on("pointermove", (event) => {
      pointer = event;
      if (!isDragging && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > SLACK) {
        isDragging = true;
        item.classList.add("dragged");
        requestAnimationFrame(scroll);
      }
      if (isDragging) aim();
    });
    on("pointerup", drop);
    on("pointercancel", end);
    on("keydown", ({ key }) => key === "Escape" && end());
  });
}
