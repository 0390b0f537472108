// A real React application, at one commit, with default options.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { alternate, HERE, measure, measureShare, PLUGIN, printRatio, printSpread, TIMED, TSPC } from "./support.mjs";

const REPOSITORY = "https://github.com/excalidraw/excalidraw";
const COMMIT = "4872083c044491b6d5c96ae134a75464f96d6831";
const FOLDER = join(HERE, ".work/excalidraw");
const EDITOR = "packages/excalidraw";
const REACT = { "@types/react": "19.0.10", "@types/react-dom": "19.0.4" };

/** Its own packages, its build tools, and a large converter that it loads on demand. */
const LEFT_OUT = /^(?:@excalidraw\/|sass$|cross-env$)/;
const LEAK = `import { useEffect } from "react";\nexport const useLeak = () => useEffect(() => { setInterval(() => {}); });\n`;

const run = (command, ...args) => execFileSync(command, args, { cwd: FOLDER, stdio: "inherit" });
const write = (name, content) => writeFileSync(join(FOLDER, name), JSON.stringify(content));

function download() {
  mkdirSync(FOLDER, { recursive: true });
  run("git", "init", "--quiet");
  run("git", "fetch", "--quiet", "--depth=1", REPOSITORY, COMMIT);
  run("git", "checkout", "--quiet", COMMIT, "--", "packages", "tsconfig.json");
  const { dependencies } = JSON.parse(readFileSync(join(FOLDER, EDITOR, "package.json"), "utf8"));
  const needed = Object.entries(dependencies).filter(([name]) => !LEFT_OUT.test(name));
  write("package.json", { private: true, dependencies: { ...Object.fromEntries(needed), ...REACT } });
  run("npm", "install", "--ignore-scripts", "--legacy-peer-deps", "--no-audit", "--no-fund", "--loglevel=error");
}

function configure(name, plugins) {
  write(name, {
    extends: "./tsconfig.json",
    compilerOptions: { noEmit: false, outDir: "out", types: [], ignoreDeprecations: "6.0", plugins },
    include: ["planted.ts", `${EDITOR}/index.tsx`, `${EDITOR}/*.d.ts`],
  });
}

export default async function ({ rounds }) {
  if (!existsSync(join(FOLDER, "package-lock.json"))) download();
  writeFileSync(join(FOLDER, "planted.ts"), LEAK);
  configure("plain.json", []);
  configure("timed.json", [{ ...PLUGIN, ...TIMED }]);
  // ts-patch makes its patched compiler on first use.
  measure(FOLDER, [TSPC, "--version"]);
  const { plain, plugin } = await alternate(rounds, {
    plugin: () => measureShare(FOLDER, "timed.json", /planted\.ts[(:]2[,:].*outlives-owner/),
    plain: () => measure(FOLDER, [TSPC, "-p", "plain.json"]),
  });
  printSpread(
    "excalidraw: tspc with the plugin, time",
    plugin.map(({ ratio }) => ratio),
  );
  printRatio("excalidraw: the same, as two processes by CPU time", plugin, plain, "cpu");
  printRatio("excalidraw: tspc with the plugin, peak memory", plugin, plain, "memory");
}
