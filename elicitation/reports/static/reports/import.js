// Packs a large archive before it is sent, as a web server or proxy may refuse it whole.
document.querySelector("[data-packs-above]").addEventListener("submit", async (event) => {
  const form = event.target;
  const [file] = form.elements.file.files;
  if (!window.CompressionStream || !(file?.size > form.dataset.packsAbove) || file.name.endsWith(".gz")) return;
  event.preventDefault();
  const button = form.querySelector("button");
  button.disabled = true;
  try {
    const packed = await new Response(file.stream().pipeThrough(new CompressionStream("gzip"))).blob();
    const chosen = new DataTransfer();
    chosen.items.add(new File([packed], `${file.name}.gz`));
    form.elements.file.files = chosen.files;
  } catch {
    form.dataset.packsAbove = Infinity;
  }
  button.disabled = false;
  form.requestSubmit();
});
