import { test } from "vitest";
import { applyEdits } from "../support/compiler";
import { checkLifetimes } from "./support";

const pair = (added: string, removed: string, mark = "") =>
  `export function listen(run: () => void) { ${added}; return () => { ${removed}; }; } ${mark}`;

test.each([
  [`window.addEventListener("blur", run)`, `window.removeEventListener("focus", run)`],
  [`window.addEventListener("blur", run)`, `document.removeEventListener("blur", run)`],
  [`window.addEventListener("blur", run, { capture: true })`, `window.removeEventListener("blur", run)`],
  [`window.addEventListener("blur", run)`, `window.addEventListener("blur", run)`],
])("%s is not undone by %s, until it is mended", (added, removed) => {
  const [{ fixes }] = checkLifetimes(pair(added, removed, "// ! unmatched-removal?"));
  checkLifetimes(applyEdits(pair(added, removed), fixes[0].edits));
});

test("a function that is made on the spot", () =>
  checkLifetimes(`declare const feed: Emitter; const menu = { off(_: string, run: () => void) { run(); } };
    removeEventListener("blur", () => tick()); // ! unmatched-removal?
    feed.off("data", tick.bind(null)); // ! unmatched-removal?
    feed.off("data", tick); menu.off("a", () => tick());`));

test("a removal that may match, or that is only one too many", () =>
  checkLifetimes(`declare const name: string, element: HTMLElement;
    ${pair(`addEventListener(name, run)`, `window.removeEventListener("blur", run)`)}
    export function both(run: () => void) { addEventListener("blur", run); removeEventListener("blur", run); removeEventListener("focus", run); }
    export function other(run: () => void) { element.addEventListener("blur", run); document.removeEventListener("blur", run); }`));
