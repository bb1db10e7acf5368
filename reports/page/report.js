// @ts-check
"use strict";

const form = /** @type {HTMLFormElement} */ (document.getElementById("filters"));
const shown = /** @type {HTMLElement} */ (document.getElementById("shown"));
const facets = ["status", "profile", "operation", "level"];

/** @type {(selector: string, within?: ParentNode) => HTMLElement[]} */
const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));

/** @type {(name: string) => HTMLInputElement} */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

const results = all(".result");

/** @type {Map<HTMLElement, string>} */
const searchable = new Map();

function applyFilters() {
  const words = field("search").value.toLowerCase().split(/\s+/);
  const chosen = facets.filter((name) => field(name).value);
  for (const [result, text] of searchable) {
    result.hidden = !(
      words.every((word) => text.includes(word)) && chosen.every((name) => result.dataset[name] === field(name).value)
    );
  }
  for (const group of all(".group")) {
    group.hidden = !group.querySelector(".result:not([hidden])");
  }
  const count = results.filter((result) => !result.hidden).length;
  shown.textContent = count < results.length ? `Filtered: ${count} of ${results.length} requirements shown.` : "";
}

/** @param {DOMStringMap} values */
function setFilters(values) {
  for (const name of ["search", ...facets]) {
    field(name).value = values[name] ?? "";
  }
  applyFilters();
}

/** @param {string} hash */
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (target instanceof HTMLDetailsElement) {
    if (target.hidden) setFilters({});
    unfold(target);
    target.scrollIntoView();
  }
}

/** @param {HTMLElement} command */
function addCopyButton(command) {
  const text = /** @type {HTMLElement} */ (command.firstElementChild);
  const button = command.appendChild(document.createElement("button"));
  button.textContent = "Copy";
  button.addEventListener("click", async () => {
    getSelection()?.selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent ?? "");
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected";
    }
  });
}

// Paper cannot be unfolded, so each failure is opened for printing, and closed again after.
function openFailuresForPrint() {
  const closed = all(".more:not([open]), .result:not([open]):has(.reason:is(.failed, .error, .warned, .known))");
  closed.forEach(unfold);
  addEventListener("afterprint", () => closed.forEach((result) => result.toggleAttribute("open", false)), { once: true });
}

/** @param {Evidence} evidence */
function start(evidence) {
  for (const result of results) {
    // The search leaves exchanges out, since nearly every word is in nearly all of them.
    const findings = evidence.cases[result.id].flatMap((c) => [c.name, c.reason, c.expected, c.actual, ...c.violations]);
    searchable.set(result, [result.querySelector(".rule")?.textContent, ...findings].join(" ").toLowerCase());
    buildWhenOpened(result, () => buildCases(result, evidence));
  }
  all(".result[open]").forEach(unfold);
  document.getElementById("limited")?.remove();
  form.hidden = false;
  form.addEventListener("input", applyFilters);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => setFilters({}));
  all(".overview a").forEach((link) => link.addEventListener("click", () => setFilters(link.dataset)));
  all(".findings a, .cases a").forEach((link) => link.addEventListener("click", () => reveal(link.getAttribute("href") ?? "")));
  addEventListener("hashchange", () => reveal(location.hash));
  addEventListener("beforeprint", openFailuresForPrint);
  addEventListener("pageshow", applyFilters);
  applyFilters();
  reveal(location.hash);
}

all(".command").forEach(addCopyButton);
const started = unpackEvidence().then(start);
