// Says each "1 in N" back in words, and whether the three make a whole answer. It reads as questions/one_in.py does.
(() => {
  const PAUSE = 900; // ms after a key, as a number is out of order until it has all its digits
  const MOST = 1e9;
  const AROUND = /^1 ?(?:in|en cada|en|de cada|de|در هر|در|از هر|از|[/:]) ?| ?分之[1一]$/i;
  const PERSIAN_SLASH = /^\s*[۱١]\/\p{Nd}*[1-9۱-۹١-٩]\s*$/u;
  const NUMBER = /^'?\+? ?([\d.,](?:[\d.,'’٬ ]*[\d.,])?)(?: ?(?:[eE]|[x×*] ?10\^)([+-]?\d{1,3}))?$/;
  const STYLES = [/^(\d*|[1-9]\d{0,2}(?:[,'’٬ ]\d{3})+)(?:\.(\d*))?$/, /^(\d*|[1-9]\d{0,2}(?:[.'’٬ ]\d{3})+)(?:,(\d*))?$/];
  let pause;

  const plain = (text) =>
    text
      .replace(/\p{Cf}/gu, "")
      .replace(/[！-～]/g, (each) => each.normalize("NFKC"))
      .replace(/[۰-۹٠-٩]/g, (each) => each.charCodeAt(0) % 16)
      .replace(/[٫。]/g, ".")
      .replace(/،/g, ",")
      .replace(/\s+/g, " ")
      .trim();

  // Its value with a decimal point, and with a decimal comma, where each fits.
  function readings(text) {
    const [, digits = "", exponent] = NUMBER.exec(text) || [];
    const fits = STYLES.map((style) => style.exec(digits)).filter((parts) => parts && (parts[1] || parts[2]));
    const plausible = fits.filter(([, whole, decimals]) => !(exponent && /\D/.test(whole) && decimals === undefined));
    return plausible.map(([, whole, decimals]) => Number(`0${whole.replace(/\D/g, "")}.${decimals || 0}e${exponent || 0}`));
  }

  // Null for whatever the server would refuse.
  function read(raw) {
    const text = plain(raw).replace(AROUND, "");
    const found = [...new Set(readings(text))].sort((a, b) => a - b);
    const hasPoint = raw.includes("٫");
    if (PERSIAN_SLASH.test(raw) || (found.length > 1 && !hasPoint && !text.endsWith("0"))) return null;
    const number = hasPoint ? found[0] : found.pop();
    return number >= 1 && number <= MOST ? Number(number.toPrecision(12)) : null;
  }

  const shown = (number) => number.toLocaleString("en-US", { maximumFractionDigits: 11 }).replace(/,/g, "\u00a0");

  function outOfOrder({ low, high, best }) {
    if (low && high && low <= high) return "high";
    return best && ((low && best >= low) || (high && best <= high)) ? "best" : "";
  }

  function show(card, isTyping = false) {
    const inputs = [...card.querySelectorAll("input")];
    const value = Object.fromEntries(inputs.map((input) => [input.name, read(input.value)]));
    const wrong = outOfOrder(value);
    for (const input of inputs) {
      const [part, number] = [input.closest("fieldset"), value[input.name]];
      const [echo, hint] = [part.querySelector("[data-said]"), part.querySelector("[data-disorder]")];
      const said = number ? echo.dataset.said.replace("{number}", shown(number)) : "";
      if (echo.textContent !== said) echo.textContent = said;
      if (hint) hint.hidden = input.name !== wrong || (isTyping && hint.hidden);
    }
    card.toggleAttribute("data-stays-open", Boolean(wrong)); // any of the three may be the one to change
    card.dataset.finished = !wrong && Object.values(value).every(Boolean);
  }

  const showAll = (root) => root.querySelectorAll("[data-estimate]").forEach((card) => show(card));

  // While capturing, so that it is settled before the change is recorded.
  for (const type of ["input", "change"]) {
    const update = ({ target }) => {
      const card = target.closest("[data-estimate]");
      if (!card) return;
      show(card, type === "input");
      clearTimeout(pause);
      pause = setTimeout(show, PAUSE, card);
    };
    addEventListener(type, update, true);
  }
  document.addEventListener("answer-filled", ({ target }) => showAll(target));
  showAll(document); // the first screen is filled before this script runs
})();
