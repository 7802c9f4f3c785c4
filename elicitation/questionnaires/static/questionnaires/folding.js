// Folds each answered part of a question down to its heading and what was chosen, with a button that opens it again.
// Whatever the expert may be about to tap stays where it is, and where that cannot be, the part stays open for now.
(() => {
  const REST = 400; // ms without a touch or a scroll, after which parts may fold
  const NUMB = 400; // ms after a move, in which a tap was aimed at what stood there before
  const LONG = 0.45; // of the screen's height. A shorter part folds only once it has scrolled out of sight.
  const all = (root, selector) => [...root.querySelectorAll(selector)];
  const reopened = new WeakSet();
  let resting, numb;
  let isPressed = false;
  let isByKeys = false;

  // A question of one part has nothing to make room for.
  function parts() {
    const found = document.querySelector("template[data-folding]") ? all(document, ".judged fieldset") : [];
    return found.length > 1 ? found.filter((part) => !part.closest("[data-stays-open]")) : [];
  }

  const chosenIn = (part) => all(part, "input").find((input) => (input.type === "radio" ? input.checked : input.type === "text" && input.value.trim()));
  const isInTrouble = (part) => part.querySelector(".fault:not(:empty), [data-hint]:not([hidden])");
  const isFolded = (part) => part.classList.contains("folded");
  const mayFold = (part) => chosenIn(part) && !isInTrouble(part) && !part.closest("[hidden]");

  function fold(part) {
    for (const radio of all(part, "[type=radio]")) radio.closest("label").classList.toggle("chosen", radio.checked);
    part.classList.add("folded");
    if (part.querySelector("[data-unfold]")) return;
    const button = document.importNode(document.querySelector("template[data-folding]").content.firstElementChild, true);
    const heading = part.querySelector("[data-question]") || part.querySelector("legend");
    button.lastElementChild.textContent = heading.textContent;
    part.appendChild(button);
  }

  function unfold(part) {
    part.classList.remove("folded");
    for (const button of all(part, "[data-unfold]")) button.remove();
  }

  // Makes the change, and keeps that edge of the part where it is on the screen.
  function holding(part, edge, change) {
    const before = part.getBoundingClientRect()[edge];
    change(part);
    const moved = part.getBoundingClientRect()[edge] - before;
    if (Math.abs(moved) >= 1) scrollBy(0, moved);
  }

  function ignoreTaps() {
    const { classList } = document.documentElement;
    classList.add("moved");
    clearTimeout(numb);
    numb = setTimeout(() => classList.remove("moved"), NUMB);
  }

  function foldAtRest() {
    if (isPressed) return;
    const dock = document.querySelector(".dock");
    const foot = Math.min(innerHeight, dock ? dock.getBoundingClientRect().top : innerHeight);
    for (const part of parts().filter((each) => !isFolded(each) && mayFold(each))) {
      const { top, bottom, height } = part.getBoundingClientRect();
      const focused = part.contains(document.activeElement) && document.activeElement;
      if (!height || (focused && (isByKeys || focused.type === "text"))) continue;
      if (bottom <= 0) holding(part, "bottom", fold);
      else if (top < foot && height > LONG * innerHeight && !reopened.has(part) && part.querySelector(".option")) foldInSight(part, bottom > foot);
    }
  }

  function foldInSight(part, hidesWhatFollows) {
    if (hidesWhatFollows) {
      holding(part, "top", fold);
      const { top } = part.getBoundingClientRect();
      if (top < 0) scrollBy(0, top - 8);
    } else {
      const [{ bottom }, scrolled] = [part.getBoundingClientRect(), scrollY];
      holding(part, "bottom", fold);
      if (Math.abs(part.getBoundingClientRect().bottom - bottom) > 1) {
        unfold(part); // the page is too near its top for what follows to stay put
        return scrollTo(scrollX, scrolled);
      }
    }
    ignoreTaps();
  }

  function wait() {
    clearTimeout(resting);
    resting = setTimeout(foldAtRest, REST);
  }

  function foldAnswered() {
    for (const part of parts()) (mayFold(part) ? fold : unfold)(part);
  }

  function reopen(part) {
    reopened.add(part);
    holding(part, "top", unfold);
  }

  // A fault may arrive late, and one answer may clear another.
  function openWhatNeedsWork() {
    for (const part of parts().filter(isFolded)) {
      if (chosenIn(part) && !isInTrouble(part)) continue;
      const { top, bottom } = part.getBoundingClientRect();
      holding(part, bottom <= 0 ? "bottom" : "top", unfold);
      if (bottom > 0 && top < innerHeight) ignoreTaps();
    }
  }

  addEventListener("click", (event) => {
    const link = event.target.closest(".judged a[href^='#']");
    const part = link ? document.getElementById(link.hash.slice(1)) : event.target.closest(".folded");
    // A screen reader may press the chosen one, and a text is corrected where it stands.
    if (!part || !isFolded(part) || !(link || event.target.closest("[data-unfold], .chosen"))) return;
    reopen(part);
    if (link) return;
    const chosen = chosenIn(part);
    (chosen.type === "text" && !isByKeys ? Object.assign(part, { tabIndex: -1 }) : chosen).focus({ preventScroll: !isByKeys });
    ignoreTaps();
  });
  addEventListener("keydown", ({ key, target }) => {
    isByKeys = true;
    const part = target.type === "radio" && key.startsWith("Arrow") && target.closest(".folded");
    if (part) reopen(part);
  });
  addEventListener("change", ({ target }) => {
    const part = target.closest(".judged fieldset");
    if (!part) return;
    reopened.delete(part);
    if (isFolded(part) && chosenIn(part)) fold(part);
    openWhatNeedsWork();
    wait();
  });
  for (const type of ["touchstart", "mousedown"]) {
    addEventListener(type, () => ((isPressed = true), (isByKeys = false)), { passive: true });
  }
  for (const type of ["touchend", "touchcancel", "mouseup", "dragend"]) {
    addEventListener(type, () => ((isPressed = false), wait()), { passive: true });
  }
  for (const type of ["scroll", "focusin"]) addEventListener(type, wait, { passive: true });
  addEventListener("answer-filled", foldAnswered); // on the window, so after a kind's own script
  addEventListener("answer-checked", () => setTimeout(openWhatNeedsWork)); // once a kind has placed its hints
  addEventListener("answer-moved", ignoreTaps);
  addEventListener("DOMContentLoaded", foldAnswered);
})();
