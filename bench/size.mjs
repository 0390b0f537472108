import { alternate, createFolder, measureShare, printRatio, TIMED, tsconfig } from "./support.mjs";

const PRELUDE = "/** @mustConsume close */ declare class Conn { use(): void; close(): void }\n";
const times = (count, text) => Array.from({ length: count }, (_, index) => text(index));
const guarded = (index) =>
  `export function f${index}() { const conn = new Conn(); /** @scopeExit */ conn.close(); conn.use(); }\n`;

/** Each helper lends the value to the next, and has a caller of its own that opens one. */
function helpers(count, last) {
  const helper = (
    index,
  ) => `function h${index}(conn: Conn): void { ${index === count - 1 ? last : `conn.use(); h${index + 1}(conn);`} }
export function f${index}() { const conn = new Conn(); h${index}(conn); }\n`;
  return { "src/main.ts": `${PRELUDE}declare function on(): boolean;\n${times(count, helper).join("")}` };
}

const OPENERS = `${PRELUDE}declare function open(): Conn; declare function connect(): Promise<Conn>;\n`;

/** One piece of code for each index, all between `before` and `after`. */
const repeated =
  (before, piece, after = "}") =>
  (count) => ({ "src/main.ts": `${OPENERS}${before}\n${times(count, piece).join("\n")}\n${after}\n` });

/** Each case: the smaller count, and the files for a count. */
const CASES = {
  files: [200, (count) => Object.fromEntries(times(count, (index) => [`src/f${index}.ts`, PRELUDE + guarded(index)]))],
  "guards in a file": [500, (count) => ({ "src/main.ts": PRELUDE + times(count, guarded).join("") })],
  "helpers in a chain": [300, (count) => helpers(count, "conn.close();")],
  "helpers in a cycle": [300, (count) => helpers(count, "if (on()) h0(conn); else conn.close();")],
  "branches in a function": [
    150,
    (count) => ({
      "src/main.ts": `${PRELUDE}export function f(on: (n: number) => boolean) { const conn = new Conn();\n${times(count, (index) => `if (on(${index})) conn.use();\n`).join("")} }`,
    }),
  ],
  "cases that each open a value": [
    100,
    repeated(
      "export function f(key: number) { switch (key) {",
      (index) => `case ${index}: { const conn = open(); conn.use(); conn.close(); break; }`,
      "} }",
    ),
  ],
  "awaited values in a function": [
    100,
    repeated(
      "export async function f() {",
      (index) => `const c${index} = await connect(); c${index}.use(); c${index}.close();`,
    ),
  ],
  "values that are open at once": [
    100,
    repeated("export async function f() {", (index) => `const c${index} = await connect(); c${index}.use();`),
  ],
  "findings in a file": [500, repeated("export function f() {", (index) => `"${index}".trim();`)],
  "leaks in a function": [
    200,
    repeated("export function f() {", (index) => `const c${index} = open(); c${index}.use();`),
  ],
  "pushes to an array": [
    200,
    repeated("export function f() { const all: Conn[] = [];", () => "all.push(open());", "return all; }"),
  ],
  "private fields": [
    200,
    repeated(
      "export class Owner { dispose() {}",
      (index) => `private c${index} = open(); use${index}() { this.c${index}.use(); }`,
    ),
  ],
};

export default async function ({ rounds }) {
  for (const [name, [count, filesFor]] of Object.entries(CASES)) {
    const [small, large] = [count, count * 10].map((size) => {
      const folder = createFolder(`size-${size}`, {
        ...filesFor(size),
        "tsconfig.json": tsconfig(TIMED, { types: [], lib: ["es2022"] }),
      });
      return () => measureShare(folder, "tsconfig.json");
    });
    const results = await alternate(rounds, { small, large });
    printRatio(`10 × ${count} ${name}: the build's time`, results.large, results.small);
    printRatio(`10 × ${count} ${name}: the checks' time`, results.large, results.small, "plugin", "ms");
    printRatio(`10 × ${count} ${name}: peak memory`, results.large, results.small, "memory");
  }
}
