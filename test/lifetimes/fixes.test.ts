import { expect, test } from "vitest";
import { applyEdits } from "../support/compiler";
import { checkLifetimes } from "./support";

const IMPORTS = `import { Component, useEffect } from "react"; import { watchEffect } from "vue"; import * as ng from "@angular/core";
  declare function flush(): Promise<void>; class Base { dispose() {} }\n`;
const START = "const id = setInterval(tick);";
const FIELD = "id = setInterval(tick);";

/** Each line as it is suggested. What the suggestion adds stands between « and ». */
const CASES = [
  `useEffect(() => { ${START} return () => «{ clearInterval(id); »tick()«; }»; });`,
  `useEffect(() => { ${START} return () => {« clearInterval(id); »}; });`,
  `useEffect(() => { ${START}« return () => { clearInterval(id); };» });`,
  `watchEffect((onCleanup) => { ${START} onCleanup(() => {« clearInterval(id); »}); });`,
  `class A { ${FIELD} dispose() {« clearInterval(this.id);» /* nothing */ } }`,
  `class A { ${FIELD} dispose = () => «{ clearInterval(this.id); return »flush()«; }»; }`,
  `class A extends Component { ${FIELD}« componentWillUnmount() { clearInterval(this.id); }» }`,
  `@ng.Component({}) class A { ${FIELD}« ngOnDestroy() { clearInterval(this.id); }» }`,
  `class A extends Base { ${FIELD}« dispose() { clearInterval(this.id); return super.dispose(); }» }`,
].map((line, index) => `export function use${index}() { ${line} }`);

test("the missing line is suggested for each shape of tear-down, and ends the report", () => {
  const source = IMPORTS + CASES.map((it) => `${it.replace(/«.*?»/g, "")} // ! outlives-owner?`).join("\n");
  const findings = checkLifetimes(source);
  expect(findings.map(({ related }) => related.length)).toEqual(CASES.map(() => 1));
  const edits = findings.flatMap(({ fixes }) => fixes.find(({ id }) => id === "undo")?.edits ?? []);
  const mended = applyEdits(source, edits).replace(/ \/\/ !.*/g, "");
  expect(mended).toBe(IMPORTS + CASES.join("\n").replace(/[«»]/g, ""));
  checkLifetimes(mended);
});
