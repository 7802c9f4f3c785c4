// Brings back the plain form, with its Save button, if any script fails. It must parse in every browser.
(function () {
  var root = document.documentElement;
  var hasFailed = false;

  function fallBack() {
    hasFailed = true;
    root.classList.remove("script");
    for (var part; (part = document.querySelector(".folded")); ) part.classList.remove("folded");
  }

  function isOurs(source) {
    return String(source).indexOf(location.host + "/static/") >= 0;
  }

  addEventListener("error", function (event) {
    if (isOurs(event.target.tagName === "SCRIPT" ? event.target.src : event.filename)) fallBack();
  }, true);
  addEventListener("unhandledrejection", function (event) {
    if (event.reason && isOurs(event.reason.stack)) fallBack();
  });
  addEventListener("load", function () {
    if (!root.hasAttribute("data-autosaves")) fallBack();
  });

  // Safari before 15.4 does not say which button sent a form.
  var pressed = null;
  addEventListener("click", function (event) {
    pressed = event.target.closest("button");
  }, true);
  addEventListener("submit", function (event) {
    if (!event.submitter && pressed && pressed.form === event.target) Object.defineProperty(event, "submitter", { value: pressed });
  }, true);

  // "Saved" is of the answer before this change. Autosave, if it still works, writes its own word after this.
  function forgetState(event) {
    var state = document.querySelector("[data-save-state]");
    if (hasFailed && state && event.target.name && event.type === (event.target.checked ? "change" : "input")) {
      state.textContent = "";
    }
  }
  document.addEventListener("input", forgetState);
  document.addEventListener("change", forgetState);
})();
