// @ts-check
"use strict";

// This file unpacks what html_evidence.go packed, and builds the cases of a requirement when a reader opens it.
// A server's words enter the page only as text nodes.

/**
 * @typedef {{name: string, status: string, reason: string, expected: string, actual: string, violations: string[],
 *   exchanges: number[], culprit: number}} Case
 * @typedef {{note: string, line: string, outcome: string, request: string, reply: string, curl: string, cut: boolean}} Exchange
 * @typedef {{cases: Record<string, Case[]>, exchanges: Exchange[]}} Evidence
 */

/** @returns {Promise<Evidence>} */
async function unpackEvidence() {
  const packed = document.getElementById("evidence")?.textContent ?? "";
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @type {WeakMap<HTMLElement, () => void>} */
const unbuilt = new WeakMap();

/** @type {(details: HTMLElement, build: () => void) => void} */
function buildWhenOpened(details, build) {
  unbuilt.set(details, build);
  details.addEventListener("toggle", () => buildNow(details));
  details.addEventListener("click", () => buildNow(details)); // toggle comes a moment late
}

/** @param {HTMLElement} details */
function buildNow(details) {
  const build = unbuilt.get(details);
  unbuilt.delete(details);
  build?.();
}

/** @param {HTMLElement} details */
function unfold(details) {
  buildNow(details);
  details.toggleAttribute("open", true);
}

/** @type {(result: HTMLElement, evidence: Evidence) => void} */
function buildCases(result, evidence) {
  const cases = evidence.cases[result.id].map((check) => caseElement(check, evidence));
  result.querySelector(".explanation")?.remove();
  result.querySelector(".cases")?.append(...cases);
  if (cases.length > 0) unfold(cases[0]);
}

/** @type {(check: Case, evidence: Evidence) => HTMLElement} */
function caseElement(check, evidence) {
  const requests = `(${check.exchanges.length} request${check.exchanges.length === 1 ? "" : "s"})`;
  const summary = element("summary", "", element("span", `mark ${check.status}`, check.status), ` ${check.name} `, element("span", "muted", requests));
  const details = element("details", "case", summary);
  buildWhenOpened(details, () => {
    details.append(findingElement(check));
    check.exchanges.forEach((position, i) => {
      const exchange = evidence.exchanges[position];
      if (exchange.note) details.append(element("p", "step", exchange.note));
      details.append(exchangeElement(exchange, i === check.culprit));
    });
  });
  return details;
}

/** @param {Case} check */
function findingElement(check) {
  const facts = element("dl", "facts finding");
  /** @type {(label: string, className: string, text: string) => void} */
  const add = (label, className, text) => {
    if (text) facts.append(element("dt", "", label), element("dd", className, text));
  };
  add("Reason", "", check.reason);
  add("Expected", "value", check.expected);
  add("Actual", "value", check.actual);
  add("Schema", "value", check.violations.join("\n"));
  return facts;
}

/** @type {(exchange: Exchange, culprit: boolean) => HTMLElement} */
function exchangeElement(exchange, culprit) {
  /** @type {(title: string, text: string) => HTMLElement | string} */
  const message = (title, text) => text && element("div", "", element("h4", "", title), element("pre", "", text));
  const details = element("details", culprit ? "exchange culprit" : "exchange",
    element("summary", "", `${exchange.line} → `, element("b", "", exchange.outcome)),
    element("div", "messages", message("Request", exchange.request), message("Reply", exchange.reply)));
  if (exchange.curl) {
    const command = element("div", "command", element("pre", "", exchange.curl));
    addCopyButton(command);
    const title = `To repeat it, replace each alias by its secret${exchange.cut ? " and complete the body" : ""}`;
    details.append(element("div", "repeat", element("h4", "", title), command));
  }
  details.toggleAttribute("open", culprit);
  return details;
}

