// For an expert who asks for it: presses Next once a tap has finished the question and nothing needs a second look.
import * as fields from "./fields.js";
import { Shelf } from "./storage.js";

const wishes = new Shelf("localStorage", "wishes");
const PAUSE = 1000;
let timer = null;
let wasFinished = true; // before the tap that is under way
const current = () => document.querySelector("form[data-answer]");
const next = (form) => form.querySelector(".dock [value=next]");

// Only the expert knows when they have ticked or typed enough, and in a workshop Next hands the answer in.
export function offer(form) {
  const place = form.querySelector("[data-goes-on]");
  const isOpenEnded = form.querySelector(".judged [type=checkbox], .judged textarea");
  const isTyped = form.querySelector(".judged [inputmode]") && !form.querySelector("[data-fills]");
  place.hidden = Boolean(isOpenEnded || isTyped || form.elements.done || !next(form));
  place.querySelector("input").checked = !place.hidden && wishes.get("goes-on") === true;
}

function stay() {
  clearTimeout(timer);
  document.querySelector(".going-on")?.classList.remove("going-on");
}

function goOn(form) {
  const { state } = form.querySelector("[data-save-state]").dataset;
  if (state === "saving") return void (timer = setTimeout(goOn, PAUSE / 5, form));
  stay();
  if (form === current() && state !== "refused" && !form.querySelector("[data-advice] .warning")) next(form).click();
}

for (const type of ["touchstart", "mousedown", "wheel", "keydown"]) {
  const interrupt = ({ target }) => {
    stay();
    const isTap = type !== "keydown" && !target.matches?.("[inputmode]");
    wasFinished = !isTap || !current() || fields.isFinished(current());
  };
  addEventListener(type, interrupt, { passive: true });
}
addEventListener("change", ({ target }) => {
  const form = current();
  if (target.closest("[data-goes-on]")) return wishes.set("goes-on", target.checked);
  if (!form?.querySelector("[data-goes-on] :checked") || !target.closest(".judged")) return;
  if (wasFinished || !fields.isFinished(form)) return;
  next(form).classList.add("going-on");
  timer = setTimeout(goOn, PAUSE, form);
});
