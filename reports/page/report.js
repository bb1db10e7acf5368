// @ts-check
"use strict";

const form = /** @type {HTMLFormElement} */ (document.getElementById("filters"));
const shown = /** @type {HTMLElement} */ (document.getElementById("shown"));
const facets = ["status", "profile", "operation", "level"];

/** @type {(selector: string, within?: ParentNode) => HTMLElement[]} */
const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));

/** @type {(name: string) => HTMLInputElement} */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

// The search leaves exchanges out, since nearly every word is in nearly all of them.
const results = all(".result").map((element) => ({
  element,
  text: all(".searchable", element).map((part) => part.textContent).join(" ").toLowerCase(),
}));

function applyFilters() {
  const words = field("search").value.toLowerCase().split(/\s+/);
  const chosen = facets.filter((name) => field(name).value);
  for (const { element, text } of results) {
    element.hidden = !(
      words.every((word) => text.includes(word)) && chosen.every((name) => element.dataset[name] === field(name).value)
    );
  }
  for (const group of all(".group")) {
    group.hidden = !group.querySelector(".result:not([hidden])");
  }
  const count = results.filter(({ element }) => !element.hidden).length;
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
    target.open = true;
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
  const closed = all(".result:not([open]):has(.faulty)");
  closed.forEach((result) => result.toggleAttribute("open", true));
  addEventListener("afterprint", () => closed.forEach((result) => result.toggleAttribute("open", false)), { once: true });
}

form.hidden = false;
form.addEventListener("input", applyFilters);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => setFilters({}));
all(".overview a").forEach((link) => link.addEventListener("click", () => setFilters(link.dataset)));
all(".findings a").forEach((link) => link.addEventListener("click", () => reveal(link.getAttribute("href") ?? "")));
all(".command").forEach(addCopyButton);
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("beforeprint", openFailuresForPrint);
addEventListener("pageshow", applyFilters);
reveal(location.hash);
