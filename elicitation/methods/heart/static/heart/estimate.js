// Asks the server for the HEP of the judgement as it is being typed.
const panel = document.getElementById("estimate");
const form = document.getElementById("judgement");
const PAUSE = 350, PATIENCE = 15000, RETRY = 5000;
let timer, asking, shown;

function query() {
  const texts = new Set([...form.querySelectorAll("textarea")].map((each) => each.name));
  const bears = ([name, value]) => value && !texts.has(name) && !/^(csrf|_)/.test(name) && form.elements[name];
  return new URLSearchParams([...new FormData(form)].filter(bears)).toString();
}

async function ask(wanted) {
  const own = (asking = new AbortController());
  const deadline = setTimeout(() => own.abort(), PATIENCE);
  const reply = await fetch(`${panel.dataset.url}?${wanted}`, { signal: own.signal, redirect: "error", cache: "no-store" })
    .then((response) => (response.ok ? response.text() : null))
    .catch(() => null);
  clearTimeout(deadline);
  if (asking !== own) return; // more has been typed since
  const html = reply ?? document.getElementById("no-estimate").innerHTML;
  if (html !== shown) panel.innerHTML = shown = html; // or a screen reader would repeat it
  panel.removeAttribute("aria-busy");
  if (reply === null) timer = setTimeout(ask, RETRY, wanted);
}

let last = query();
function refresh() {
  if (last === query()) return;
  last = query();
  clearTimeout(timer);
  asking?.abort();
  asking = null;
  panel.setAttribute("aria-busy", "true");
  timer = setTimeout(ask, PAUSE, last);
}
form.addEventListener("input", refresh);
addEventListener("pageshow", refresh);
