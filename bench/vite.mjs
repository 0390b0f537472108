import { rmSync } from "node:fs";
import { alternate, createFolder, installed, measure, printRatio } from "./support.mjs";

const FILES = 1000;
const GUARDED = "/** @scopeExit */ { state.open--; }\n  return work(n);";
const BY_HAND = "try { return work(n); } finally { state.open--; }";

function createApp(name, body, plugins) {
  const helpers = Array.from(
    { length: 20 },
    (_, i) => `function step${i}(n: number): number {\n  return n % ${i + 2} ? n * ${i} : state.open + n;\n}`,
  );
  const module = (index) => `const state = { open: ${index} };\n${helpers.join("\n")}
const work = (n: number): number => ${helpers.map((_, i) => `step${i}(n)`).join(" + ")};
export function run(n: number): number {\n  state.open++;\n  ${index % 20 ? "return work(n);" : body}\n}`;
  const indexes = Array.from({ length: FILES }, (_, index) => index);
  return createFolder(name, {
    ...Object.fromEntries(indexes.map((index) => [`src/m${index}.ts`, module(index)])),
    "src/main.ts": indexes
      .map((index) => `import { run as run${index} } from "./m${index}";\nconsole.log(run${index}(Date.now()));`)
      .join("\n"),
    "index.html": '<script type="module" src="/src/main.ts"></script>',
    "tsconfig.json": {},
    "vite.config.mjs": plugins
      ? 'import looseEnds from "loose-ends/vite";\nexport default { plugins: [looseEnds()] };'
      : "export default {};",
  });
}

export default async function ({ rounds }) {
  const byHand = createApp("vite-by-hand", BY_HAND, false);
  const noGuard = createApp("vite-no-guard", BY_HAND, true);
  const guarded = createApp("vite-guarded", GUARDED, true);
  const build = (folder) => measure(folder, [installed("vite/bin/vite.js"), "build"], /built in/);
  build(guarded);
  const results = await alternate(rounds, {
    "no guard": () => build(noGuard),
    byHand: () => build(byHand),
    "one file in twenty with a guard": () => build(guarded),
    "the same, with no code cache yet": () => {
      rmSync(installed(".cache/loose-ends"), { recursive: true, force: true });
      return build(guarded);
    },
  });
  console.log(`${FILES} files, to try/finally by hand and no plugin`);
  for (const name of Object.keys(results).filter((it) => it !== "byHand"))
    for (const key of ["time", "cpu", "memory"]) printRatio(`${name}: ${key}`, results[name], results.byHand, key);
}
