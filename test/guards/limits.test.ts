import { expect, test } from "vitest";
import { MAX_NESTED_GUARDS } from "../../src/guards/find";
import { joinProgram } from "../../src/hosts/tspc/program";
import { check, createProgram, emitOf, findingsOf, ts } from "../support/compiler";
import { execute, transpile } from "../support/run";

const guards = (count: number) =>
  `function f() {\n${Array.from({ length: count }, (_, i) => `/** @scopeExit */ log(${i});\n`).join("")}log("body");\n}\nf();`;

test("size is linear in the number of guards", () => {
  expect(transpile(guards(200)).length / transpile(guards(20)).length).toBeLessThan(12);
});

test("as many guards as the limit work, and one more is refused", async () => {
  check(guards(MAX_NESTED_GUARDS));
  const order = Array.from({ length: MAX_NESTED_GUARDS }, (_, i) => MAX_NESTED_GUARDS - 1 - i).join(" ");
  expect(await execute(transpile(guards(MAX_NESTED_GUARDS), { compilerOptions: { target: "es2015" } }))).toBe(
    `body ${order}`,
  );
  check(guards(5000).replace(`log(${MAX_NESTED_GUARDS});`, "$& // ! guard-misplaced"));
});

test.each([
  ["blocks", (inner: string) => `{ /** @scopeExit */ log(1); ${inner} }`],
  ["guards", (inner: string) => `/** @scopeExit */ { ${inner} } log(1);`],
])("the limit also holds for nested %s", async (_, wrap) => {
  const nest = (depth: number) => Array.from({ length: depth }).reduce<string>(wrap, "log(1);");
  const code = transpile(nest(MAX_NESTED_GUARDS), { compilerOptions: { target: "es2015" } });
  expect((await execute(code)).split(" ")).toHaveLength(MAX_NESTED_GUARDS + 1);
  expect(findingsOf(nest(MAX_NESTED_GUARDS + 1)).map(({ rule }) => rule)).toEqual(["guard-misplaced"]);
});

test.each(["/** @scopeExit */ work();", "/** @scopeFailure */ { n = 1; }", "scopeSuccess: { if (n) n--; }"])(
  "5,000 of `%s` are refused before the checker sees them nested",
  (guard) => {
    const source = `export function f(work: () => void) { let n = 0;\n${`${guard} work();\n`.repeat(5000)} }`;
    const program = joinProgram(ts, createProgram(source, { compilerOptions: { allowUnusedLabels: true } }), {});
    expect(program.getSemanticDiagnostics().map(({ code }) => code)).toContain(91201);
    expect(emitOf(program)["main.js"]).toContain("guard-misplaced");
  },
);
