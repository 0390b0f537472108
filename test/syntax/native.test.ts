import { readFileSync } from "node:fs";
import { join } from "node:path";
import type TS from "typescript";
import { expect, test } from "vitest";
import { childrenOf } from "../../src/syntax/walk";
import { ROOT, ts } from "../support/compiler";
import { native } from "../support/native";

const ODD = `import d, * as all from "a"; import e = require("e"); export { d as f }; export default class<T> extends d<T> {}
@d abstract class A { static { label: for (const [, b = 1, ...c] of [1, , 2]) continue label; } accessor x = null; #y = this;
  constructor(private z?: typeof d, { w }: any = {}) { debugger; } get g() { return true as const; } set g(v) { void v!; }
  m?(): this; [k: string]: unknown; async *n() { yield await new.target; } }
enum E { A = 1n > 0 ? 1 : 2 } namespace N.M { export type T<U> = U extends infer V ? { [K in keyof V]-?: \`a\${K}\` } : [a?: null]; }
try { using u = d\`a\${/r/}\`; } catch { delete d.e; } finally { switch (typeof d) { case "": default: ; } }
const j = <a.B c="d" {...e}>t{1}<></></a.B> satisfies object, k = d instanceof E, l = { m() {}, get n() {}, ...d, e, [d]: function () {} };
interface I { (): void; new (): I; p: () => void; q(a: never): asserts a; }`;

const sourceOf = (path: string) => readFileSync(join(ROOT, path), "utf8");
const CORE = ts.sys.readDirectory(join(ROOT, "src"), [".ts"], ["hosts", "entries", "guards/output/{tree,template}*"]);
const TESTS = [
  ...new Set(
    CORE.flatMap((name) =>
      [...readFileSync(name, "utf8").matchAll(/\bts\.((?:is|has|can)[A-Z]\w+)/g)].map((it) => it[1]),
    ),
  ),
];
/** These take more than a node, or only a file. */
const OF_OTHERS = ["isParameterPropertyDeclaration", "isExternalModule"];

test.each([
  ["odd syntax", "odd.tsx", ODD],
  [
    "real code",
    "real.ts",
    sourceOf("node_modules/rxjs/src/internal/ajax/ajax.ts") + sourceOf("src/flow/statement-steps.ts"),
  ],
])("each test of a node says the same on 7 as on 6, in %s", (_, name, text) => {
  const { ts: seven, api } = native();
  const parsed = api.createSourceFile(`/${name}`, text);
  const differences = new Set<string>();
  const pairs = [
    [ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true), parsed.sourceFile],
  ] as unknown as TS.Node[][];
  for (const [six, twin] of pairs) {
    const [children, twins] = [
      childrenOf(ts, six),
      childrenOf(seven, twin).filter((it) => it.pos < it.end || it.kind !== seven.SyntaxKind.ExportKeyword),
    ];
    expect(twins.map((it) => it.getText())).toEqual(children.map((it) => it.getText()));
    for (const test of TESTS.filter((it) => !OF_OTHERS.includes(it))) {
      const ask = (compiler: object, node: TS.Node) =>
        !!(compiler as Record<string, (node: TS.Node) => unknown>)[test](node);
      if (six.parent && ask(ts, six) !== ask(seven, twin)) differences.add(`${test} of ${ts.SyntaxKind[six.kind]}`);
    }
    pairs.push(...children.map((child, index) => [child, twins[index]]));
  }
  parsed.dispose();
  expect(pairs.length).toBeGreaterThan(200);
  expect([...differences]).toEqual([]);
});
