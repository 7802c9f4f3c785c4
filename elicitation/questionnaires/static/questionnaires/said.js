// What a form says, for a review that the server has not drawn. The server's own reading replaces it once it is sent.
import * as fields from "./fields.js";

// Should `complete` be too kind, the server refuses to submit the answer unseen.
export function of(form) {
  const { abstained, comment } = form.elements;
  const lines = abstained.checked ? [abstained.closest("label").querySelector("b").textContent] : fields.inWords(form);
  return { lines, comment: comment.value.trim(), complete: abstained.checked || fields.isFinished(form) };
}
