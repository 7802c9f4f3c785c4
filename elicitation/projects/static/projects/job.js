// A file that becomes ready while its page is open is downloaded at once.
document.addEventListener("htmx:afterSettle", () => {
  if (!document.querySelector("#job[hx-get]")) document.getElementById("while-waiting")?.remove();
  document.querySelector("[data-starts-by-itself]")?.click();
});
