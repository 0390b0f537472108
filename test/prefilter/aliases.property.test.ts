import fc from "fast-check";
import { expect, test } from "vitest";
import { findingsOf } from "../support/compiler";
import { runs, TIMEOUT } from "../support/property";

/** Given a reference to a function and a new name: the code that passes the function on, and the next reference. */
type Link = (it: string, name: string) => [code: string, reference: string];

const LINKS: Link[] = [
  (it, name) => [`const ${name} = ${it};`, name],
  (it, name) => [`let ${name}; ${name} = ${it};`, name],
  (it, name) => [`const ${name} = Date.now() ? ${it} : ${it};`, name],
  (it, name) => [`const [${name}] = [${it}];`, name],
  (it, name) => [`const { a: ${name} } = { a: ${it} };`, name],
  (it, name) => [`const { ${name} = ${it} } = {};`, name],
  (it, name) => [`const ${name} = { ${name}_: ${it} };`, `${name}.${name}_`],
  (it, name) => [`const ${name} = { "${name}_": ${it} };`, `${name}["${name}_"]`],
  (it, name) => [`const ${name} = { ["${name}_"]: ${it} };`, `${name}.${name}_`],
  (it, name) => [`const ${name} = { ...{ ${name}_: ${it} } };`, `${name}.${name}_`],
  (it, name) => [`const ${name} = { get ${name}_() { return ${it}; } };`, `${name}.${name}_`],
  (it, name) => [`const ${name} = [${it}];`, `${name}[0]`],
  (it, name) => [`const ${name} = () => ${it};`, `${name}()`],
  (it, name) => [`const ${name} = same(${it});`, name],
  (it, name) => [`const ${name} = box(${it});`, `${name}.current`],
  (it, name) => [`const ${name} = new Map([[1, ${it}]]).get(1)!;`, name],
  (it, name) => [`const ${name} = await Promise.resolve(${it});`, name],
  (it, name) => [`const ${name} = ${it}.bind(null);`, name],
  (it, name) => [`const ${name}_ = { a: ${it} }, ${name} = ${name}_[key];`, name],
  (it, name) => [`const [${name}] = Object.values({ a: ${it} });`, name],
  (it, name) => [`class ${name} { static ${name}_ = ${it}; }`, `${name}.${name}_`],
  (it, name) => [`class ${name} { ${name}_ = ${it}; } class ${name}2 extends ${name} {}`, `new ${name}2().${name}_`],
  (it, name) => [`namespace ${name} { export const ${name}_ = ${it}; }`, `${name}.${name}_`],
  (it, name) => [`const ${name}_ = ${it}; declare const ${name}: typeof ${name}_;`, name],
  (it, name) => [`const ${name}_ = ${it}; declare const ${name}: Record<string, typeof ${name}_>;`, `${name}.any`],
  (it, name) => [`const ${name}_ = ${it}; declare const ${name}: { ${name}2: typeof ${name}_ };`, `${name}.${name}2`],
];

/** How one file gives the function, and the next takes it. */
const CROSSINGS: ((it: string, name: string, from: string) => [given: string, taken: string, reference: string])[] = [
  (it, name, from) => [`export const ${name} = ${it};`, `import { ${name} } from "${from}";`, name],
  (it, name, from) => [`export default ${it};`, `import ${name} from "${from}";`, name],
  (it, name, from) => [`const a = ${it}; export { a as b };`, `import { b as ${name} } from "${from}";`, name],
  (it, name, from) => [`export const ${name}_ = ${it};`, `import * as ${name} from "${from}";`, `${name}.${name}_`],
];

/** Helpers that give the value which they get from the function. */
const HELPERS: Link[] = [
  (it, name) => [`function ${name}(n: number) { return ${it}(n); }`, name],
  (it, name) => [`const ${name} = (n: number) => { const made = ${it}(n); return made; };`, name],
  (it, name) => [`const ${name} = { ${name}_(n: number) { return ${it}(n); } };`, `${name}.${name}_`],
];

const LIBRARIES = {
  "node_modules/ioredis/index.d.ts": `export declare class Redis { ping(): void; quit(): void }`,
  "node_modules/links/index.d.ts": `export interface Link { ping(): void; close(): void }
    export declare function open(n: number): Link; export declare const links: { take(n: number): Link };`,
  "tools.d.ts": `declare function same<T>(it: T): T; declare function box<T>(it: T): { current: T }; declare const key: "a";`,
};
const TAGGED = `interface Link { ping(): void; close(): void }`;
const naming = (name: string) => ({ mustConsume: [{ from: "package", package: "links", name, by: ["close"] }] });

const ROOTS: { code?: string; reference: string; isOwed?: true; options?: object }[] = [
  { reference: "Math.floor" },
  { reference: `Math["floor"]` },
  { code: `declare const root: Math["floor"];`, reference: "root" },
  { code: `function* root(n: number) { yield n; }`, reference: "root" },
  {
    code: `import { Redis } from "ioredis"; const root = (n: number) => new Redis();`,
    reference: "root",
    isOwed: true,
  },
  {
    code: `${TAGGED}\n/** @mustConsume close */ declare function root(n: number): Link;`,
    reference: "root",
    isOwed: true,
  },
  {
    code: `/** @mustConsume close */ ${TAGGED}\ndeclare function root(n: number): Link;`,
    reference: "root",
    isOwed: true,
  },
  { code: `import { open } from "links";`, reference: "open", isOwed: true, options: naming("open") },
  { code: `import { links } from "links";`, reference: "links.take", isOwed: true, options: naming("Link") },
];

const indexIn = (list: unknown[]) => fc.nat(list.length - 1);
const chains = fc.record({
  root: indexIn(ROOTS),
  steps: fc.array(
    fc.oneof(
      { weight: 5, arbitrary: fc.record({ link: indexIn(LINKS) }) },
      fc.record({ crossing: indexIn(CROSSINGS) }),
      fc.record({ helper: indexIn(HELPERS) }),
    ),
    { maxLength: 4, minLength: 1 },
  ),
});

function programOf({ root, steps }: typeof chains extends fc.Arbitrary<infer Chain> ? Chain : never) {
  const { code = "", isOwed, options } = ROOTS[root];
  const files = [code];
  let { reference } = ROOTS[root];
  for (const [index, step] of steps.entries()) {
    const [name, last] = [`n${index}`, files.length - 1];
    let text: string;
    if ("crossing" in step) [text, files[last + 1], reference] = CROSSINGS[step.crossing](reference, name, `./${last}`);
    else [text, reference] = ("link" in step ? LINKS[step.link] : HELPERS[step.helper])(reference, name);
    files[last] += `\n${text}`;
  }
  files[files.length - 1] += isOwed
    ? `\nexport function run() { const it = ${reference}(1); it.ping(); }`
    : `\n${reference}(1);\n[1].forEach(${reference});`;
  const sources = { ...LIBRARIES, ...Object.fromEntries(files.map((text, index) => [`${index}.ts`, text])) };
  return { sources, setup: { options } };
}

test("a chain of aliases gives the same findings with and without shortcuts", { timeout: TIMEOUT }, () => {
  let [all, reported] = [0, 0];
  fc.assert(
    fc.property(chains.map(programOf), ({ sources, setup }) => {
      // This compares them.
      const findings = findingsOf(sources, setup);
      expect(findings.map(({ rule }) => rule)).not.toContain("internal-error");
      all++;
      if (findings.length > 0) reported++;
    }),
    runs(80),
  );
  expect(reported / all).toBeGreaterThan(0.6);
});
