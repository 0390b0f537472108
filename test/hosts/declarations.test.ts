import { expect, test } from "vitest";
import { lifetimeSetUp, TAGGED, USES_TAGGED } from "../lifetimes/support";
import { build, check, createProgram, emitOf } from "../support/compiler";

const LIBRARY = `/** Docs. @mustUse why */
export function plain() { return 1; }
export const inline = /** @mustUse */ () => 1;
export class Box { other() { return 1; } /** @mustUse */ sameLine() { return 1; } }
export interface Reply { data: 1; /** @mustUse */ error: 1 }
export declare function reply(): Reply;
export const literal = {
  /** @mustUse */
  method() { return 1; },
  other() { return 1; },
};
/** @mustUse */
export type Code = number;
export declare function code(): Code;
export const first = () => 1, /** @mustUse */ later = () => 1;
export const start = () => ({
  /** @mustUse */
  get total() { return 1; },
});
/** @mustUse */
export default () => 1;`;
const WHOLE = `/** @mustUseAll */\nimport type { Code } from "./library";\nconst hidden: Code = 1;\nexport class First {}\nexport function second() { return hidden + 0; }`;
const USER = `import main, { Box, code, first, later, start, inline, literal, plain, reply } from "./library"; import { second } from "./whole";
  plain(); inline(); new Box().sameLine(); // ! discarded-result discarded-result discarded-result
  reply(); literal.method(); code(); second(); // ! discarded-result discarded-result discarded-result discarded-result
  main(); later(); // ! discarded-result discarded-result
  new Box().other(); literal.other(); first(); start();`;

test.each([false, true])("tags reach a library's users (removeComments: %s)", (removeComments) => {
  const outputs = build(
    { "library.ts": LIBRARY, "whole.ts": WHOLE },
    { compilerOptions: { declaration: true, removeComments } },
  );
  check({ "library.d.ts": outputs["library.d.ts"], "whole.d.ts": outputs["whole.d.ts"], "main.ts": USER });
});

test("declarations change in no other way", () => {
  const setup = { compilerOptions: { declaration: true, removeComments: true } };
  const withoutTags = build(LIBRARY, setup)["main.d.ts"].replace(
    / *\/\*\* @mustUse[ a-z]*\*\/\n|\/\*\* @mustUse \*\/ /g,
    "",
  );
  expect(withoutTags).toBe(emitOf(createProgram(LIBRARY, setup))["main.d.ts"]);

  const ordinary = `/** @mustUse */\nexport function f() { return 1; }\nexport class A {\n  /** @mayDiscard */\n  g() { return 1; }\n}`;
  const plain = { compilerOptions: { declaration: true } };
  expect(build(ordinary, plain)).toEqual(emitOf(createProgram(ordinary, plain)));
});

test("the tags of lifetimes reach a library's users under removeComments", () => {
  const outputs = build({ "library.ts": TAGGED }, { compilerOptions: { declaration: true, removeComments: true } });
  check({ "library.d.ts": outputs["library.d.ts"], "main.ts": USES_TAGGED }, lifetimeSetUp());
});
