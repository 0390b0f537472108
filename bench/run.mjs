// npm run bench -- [section…] [--rounds 5] [--corpus rxjs] [--project tsconfig.json]
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { install } from "./support.mjs";

const SECTIONS = [
  "runtime",
  "build",
  "react",
  "native",
  "peers",
  "comparison",
  "rebuild",
  "vite",
  "eslint",
  "size",
  "monorepo",
];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "5" },
    project: { type: "string" },
    corpus: { type: "string", multiple: true, default: ["rxjs", "zod", "effect"] },
  },
});
const unknown = positionals.find((name) => !SECTIONS.includes(name));
if (unknown || !(Number(values.rounds) >= 1)) {
  console.error(`Name sections from ${SECTIONS.join(", ")}, and give --rounds a number.`);
  process.exit(2);
}

install();
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
console.log(`Each figure is the median of ${values.rounds} rounds' ratios, then their lowest and highest.`);
for (const section of positionals.length > 0 ? positionals : SECTIONS) {
  console.log(`\n## ${section}`);
  await (
    await import(`./${section}.mjs`)
  ).default({ rounds: Number(values.rounds), corpora: values.corpus, project: values.project });
}
