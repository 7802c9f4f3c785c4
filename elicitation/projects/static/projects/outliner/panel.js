// All around the rows: the buttons, the state of saving, questions, warnings and deleted tasks.
import { element } from "./rows.js";

const MOST_NOTES = 3;
const TROUBLES = {
  network: "Not saved: the server cannot be reached. Trying again.",
  fault: "Not saved: the server failed. Trying again.",
  session: "Not saved: your session has ended.",
  rights: "Not saved: you are signed out, signed in as someone else, or no longer an analyst here.",
};

const part = (name) => document.getElementById(`outline-${name}`);

function button(text, onclick, className = "small") {
  return Object.assign(element("button", className, text), { type: "button", onclick });
}

export class Panel {
  #question = null;
  #stop = null;
  #state = null;

  draw(outline) {
    this.#drawButtons(outline);
    this.#drawSaving(outline.outbox);
    this.#drawQuestion(outline);
    if (this.#state !== outline.outbox.state) this.#drawState(outline.outbox);
  }

  announce(text) {
    part("said").textContent = text;
  }

  // A note takes the place of one that differs only in the task that it quotes.
  note(text, undo) {
    const [notes, kind] = [part("notes"), text.replace(/“.*”/s, "")];
    const note = Object.assign(element("p", `notice spread ${undo ? "" : "warning"}`, ""), { kind });
    const buttons = element("span", "row", "");
    if (undo) buttons.append(button("Undo", () => (note.remove(), undo())));
    buttons.append(button("Dismiss", () => note.remove()));
    note.append(element("span", "", text), buttons);
    [...notes.children].find((each) => each.kind === kind)?.remove();
    notes.append(note);
    if (notes.children.length > MOST_NOTES) notes.firstElementChild.remove();
  }

  #drawButtons(outline) {
    const node = outline.current;
    for (const each of part("tools").querySelectorAll("[data-step]")) {
      each.ariaDisabled = `${!outline.destination(node, each.dataset.step)}`;
    }
    for (const each of part("tools").querySelectorAll("[data-needs-title]")) {
      each.ariaDisabled = `${["draft", "paste"].includes(node.kind)}`;
    }
    const canFold = outline.visible.some((each) => each.depth > 0);
    Object.assign(part("fold"), { textContent: canFold ? "Fold all" : "Unfold all", folds: canFold });
    part("fold").hidden = !outline.tree.all.some((each) => each.depth > 0);
  }

  #drawSaving({ edits, stop, trouble, isKept, state }) {
    const kept = isKept ? "Your changes are kept on this device." : "Keep this page open.";
    let [tone, text] = edits.length ? ["waiting", "Saving…"] : ["saved", state.rows.length ? "Saved" : ""];
    if (stop) [tone, text] = ["refused", "Not saved: a change needs your decision."];
    else if (trouble && edits.length) [tone, text] = ["refused", `${TROUBLES[trouble]} ${kept}`];
    const saving = part("saving");
    if (saving.textContent !== text) saving.textContent = text;
    saving.dataset.state = tone;
    part("sign-in").hidden = !(edits.length && ["session", "rights"].includes(trouble));
    part("show").hidden = !stop;
  }

  #drawQuestion(outline) {
    const { stop, edits } = outline.outbox;
    const isNew = stop !== this.#stop;
    if (isNew) {
      this.#question?.remove();
      [this.#stop, this.#question] = [stop, stop && this.#ask(outline, stop)];
    }
    if (!stop) return;
    const home = outline.rows.items.get(edits[0].task ?? edits[0].name) ?? part("asking");
    if (this.#question.parentElement !== home) home.append(this.#question);
    if (isNew && !document.activeElement.matches("textarea")) this.showQuestion();
    else if (isNew && home.contains(document.activeElement)) this.#question.scrollIntoView({ block: "nearest" });
  }

  showQuestion() {
    this.#question.querySelector("button:last-child").focus();
  }

  #ask(outline, { lines, yes, no }) {
    const question = Object.assign(element("div", `notice question ${yes ? "warning" : "error"}`, ""), { role: "alert" });
    const answer = (isYes) => () => {
      const [edit] = outline.outbox.edits;
      const doomed = isYes && edit.do === "delete" && outline.tree.get(edit.task);
      if (doomed) edit.waits = false;
      const above = doomed && outline.neighbour(doomed, -1);
      outline.outbox.answer(isYes);
      outline.focus((above && outline.tree.get(above.key)) || outline.current);
    };
    const buttons = element("p", "row", "");
    buttons.append(...(yes ? [button(yes, answer(true))] : []), button(no, answer(false)));
    question.append(...lines.map((line) => element("p", "", line)), buttons);
    return question;
  }

  #drawState(outbox) {
    const { rows, summary, has_gaps, deleted } = (this.#state = outbox.state);
    part("summary").textContent = rows.length ? summary : "No tasks yet.";
    part("renumber").hidden = !has_gaps;
    for (const each of document.querySelectorAll("[data-needs-tasks]")) each.hidden = !rows.length;
    part("start").hidden = rows.length > 0;
    const section = document.getElementById("deleted");
    const lines = deleted.map(({ id, name }) => {
      const line = element("li", "spread", "");
      line.append(element("bdi", "", name), button("Restore", () => outbox.add({ do: "restore", task: id })));
      return line;
    });
    section.hidden = !lines.length;
    section.querySelector("ul").replaceChildren(...lines);
  }
}
