import { join } from "node:path";
import { alternate, createFolder, HERE, measure, printRatio, tsconfig } from "./support.mjs";

const PRELUDE = "/** @mustConsume close */ declare class Conn { use(): void; close(): void }\n";
const times = (count, text) => Array.from({ length: count }, (_, index) => text(index));
const guarded = (index) =>
  `export function f${index}() { const conn = new Conn(); /** @scopeExit */ conn.close(); conn.use(); }\n`;

/** Each case: the smaller count, and the files for a count. */
const CASES = {
  files: [200, (count) => Object.fromEntries(times(count, (index) => [`src/f${index}.ts`, PRELUDE + guarded(index)]))],
  "guards in a file": [500, (count) => ({ "src/main.ts": PRELUDE + times(count, guarded).join("") })],
  "branches in a function": [
    150,
    (count) => ({
      "src/main.ts": `${PRELUDE}export function f(on: (n: number) => boolean) { const conn = new Conn();\n${times(count, (index) => `if (on(${index})) conn.use();\n`).join("")} }`,
    }),
  ],
};

export default async function ({ rounds }) {
  for (const [name, [count, filesFor]] of Object.entries(CASES)) {
    const [small, large] = [count, count * 10].map((size) => {
      const folder = createFolder(`size-${size}`, {
        ...filesFor(size),
        "tsconfig.json": tsconfig({}, { types: [], lib: ["es2022"] }),
      });
      return () => {
        const { stdout, memory } = measure(folder, [join(HERE, "probes/share.mjs"), "tsconfig.json"]);
        const { compiler, plugin } = JSON.parse(stdout);
        return { time: compiler + plugin, plugin, memory };
      };
    });
    const results = await alternate(rounds, { small, large });
    printRatio(`10 × ${count} ${name}: the build's time`, results.large, results.small);
    printRatio(`10 × ${count} ${name}: the checks' time`, results.large, results.small, "plugin", "ms");
    printRatio(`10 × ${count} ${name}: peak memory`, results.large, results.small, "memory");
  }
}
