// A file that becomes ready while its page is open is downloaded at once.
document.addEventListener("htmx:afterSettle", () => {
  const said = document.getElementById("job-in-words");
  const step = document.querySelector("#job h2").textContent.split(":")[0]; // without its count, which never rests
  if (said.textContent !== step) said.textContent = step;
  if (!document.querySelector("#job[hx-get]")) document.getElementById("while-waiting")?.remove();
  document.querySelector("[data-starts-by-itself]")?.click();
});
