// Shows that the server is at work on a form or a download, once that takes longer than a blink.
(() => {
  const note = document.getElementById("working");
  let timer;
  const start = () => (stop(), (timer = setTimeout(() => (note.textContent = note.dataset.words), 400)));
  const stop = () => (clearTimeout(timer), (note.textContent = ""));

  addEventListener("submit", (event) => {
    // Checked afterwards, as another script may yet take the form over.
    setTimeout(() => event.defaultPrevented || event.target.getAttribute("method") !== "post" || start());
  });
  addEventListener("pageshow", stop);

  // A plain download tells the page nothing when it ends, so the slow ones are fetched.
  addEventListener("click", async (event) => {
    const link = event.target.closest("a[href*='/exports/']:is([href$='.docx'], [href$='.xlsx'], [href*='.json'])");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    start();
    try {
      const response = await fetch(link.href);
      if (new URL(response.url).pathname.startsWith("/jobs/")) return stop(), location.assign(response.url);
      const [, encoded, plain] = response.headers.get("Content-Disposition").match(/filename(?:\*=utf-8''(.+)|="(.+)")/);
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement("a"), { href, download: plain ?? decodeURIComponent(encoded) }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch {
      location.assign(link.href); // the page that it leads to says what is wrong
    }
    stop();
  });
})();
