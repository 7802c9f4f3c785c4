// Says what has not reached the server, other than the answer on the screen.
import * as outbox from "./outbox.js";
import { home } from "./storage.js";
import * as submission from "./submission.js";
import { element, fill, words } from "./words.js";

// `redraw` is called once the expert has discarded something.
export function show(question, hasSignal, redraw) {
  const place = document.getElementById("unsent");
  if (!place) return;
  const button = (text, act) => {
    const made = element("button", text, "small");
    made.addEventListener("click", () => (act(), redraw()));
    return made;
  };
  const others = outbox.entries().filter((entry) => !question?.owns(entry));
  const count = others.filter((entry) => !entry.refusal).length;
  const lines = [
    ...submission.all().filter((each) => each.refusal || !hasSignal).map((each) => submissionLine(each, button)),
    ...(count && !hasSignal && submission.all().every((each) => each.refusal) ? [element("p", fill(words.waiting, { count }))] : []),
    ...others.filter((entry) => entry.refusal).map((entry) => refusalLine(entry, button)),
  ];
  // Drawn again only on a change, or a screen reader would repeat it at every attempt to send.
  const text = lines.map((line) => line.textContent).join("");
  if (place.dataset.text === text) return;
  place.dataset.text = text;
  place.textContent = "";
  place.append(...lines);
  place.hidden = !lines.length;
}

const link = (text, href) => Object.assign(element("a", text), { href });

function submissionLine(each, button) {
  const line = element("p", "");
  line.append(element("strong", fill(words.notSubmitted, each)), ` ${each.refusal ?? words.submitsLater} `);
  if (each.refusal && location.pathname !== submission.reviewOf(each)) {
    line.append(link(words.review, submission.reviewOf(each)), " ");
  }
  line.append(button(each.refusal ? words.dismiss : words.doNotSubmit, () => submission.discard(each)));
  return line;
}

function refusalLine(entry, button) {
  const { stopped, newer } = entry.refusal;
  const cause = stopped ?? (newer ? words.changedElsewhere : words.needsCorrecting);
  const line = element("p", `${fill(words.refused, entry)} ${cause} `);
  line.append(stopped ? words.sentIfReopened : link(words.open, `${home}${entry.answer}/`), " ");
  line.append(button(words.discard, () => outbox.discard(entry)));
  return line;
}
