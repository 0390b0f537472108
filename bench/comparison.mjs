// What each tool reports on the same bugs. A peer runs with every rule that it has, so none is left out by our choice;
// a rule counts when it reports more in the bug than in the mended copy.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { BUGS } from "./bugs.mjs";
import { createFolder, installed, TSC, tsconfig } from "./support.mjs";

const PINNED = ["typescript", "eslint", "typescript-eslint", "eslint-plugin-sonarjs", "oxlint", "oxlint-tsgolint"];
const ESLINT = `import js from "@eslint/js";
import sonarjs from "eslint-plugin-sonarjs";
import tseslint from "typescript-eslint";
const all = (prefix, { rules }) => Object.keys(rules).map((name) => [prefix + "/" + name, "error"]);
export default [js.configs.all, ...tseslint.configs.all, {
  languageOptions: { parserOptions: { project: "tsconfig.json" } },
  plugins: { sonarjs },
  rules: Object.fromEntries(all("sonarjs", sonarjs)),
}];`;
const OXLINT = ["--type-aware", "--no-ignore", "--promise-plugin", "--node-plugin", "-D", "all", "-D", "nursery"];

function edited(code, edits) {
  return edits.reduce((text, [from, to]) => {
    if (!text.includes(from)) throw new Error(`The bug has no ${JSON.stringify(from)} to replace.`);
    return text.replace(from, to);
  }, code);
}

function createProject() {
  const files = {
    "package.json": { name: "bugs", type: "module" },
    "tsconfig.json": tsconfig(undefined, { noUnusedLocals: true }),
    "trials.json": { ...tsconfig(undefined, { rootDir: "trials" }), include: ["trials"] },
    "eslint.config.mjs": ESLINT,
    ".oxlintrc.json": {},
    "empty.txt": "",
  };
  for (const [name, { code, mend, using, trial }] of Object.entries(BUGS)) {
    files[`src/${name}/bug.ts`] = `${code}\n`;
    files[`src/${name}/mended.ts`] = `${edited(code, mend)}\n`;
    if (!using) continue;
    for (const [variant, edits] of Object.entries({ bug: [], mended: mend, using }))
      files[`trials/${name}/${variant}.ts`] = `${edited(code, edits)}\n${trial}\n`;
  }
  return createFolder("comparison", files);
}

/** A linter exits with 1 when it has reports. */
function run(cwd, args, highestStatus = 0) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  if (status === null || status > highestStatus) throw new Error(`${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Gives each tool's reports as pairs of a file and a rule. */
function reportsIn(folder) {
  const read = (command, ...args) => JSON.parse(run(folder, [installed(command), ...args], 1));
  const eslint = read("eslint/bin/eslint.js", "-f", "json", "src").flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId }) => [filePath, ruleId]),
  );
  return {
    "loose-ends": read("loose-ends/dist/cli.js", "check", "--format", "json").map((it) => [
      it.file,
      `${it.rule} (${it.severity})`,
    ]),
    "ESLint, typescript-eslint": eslint.filter(([, rule]) => !rule.startsWith("sonarjs/")),
    oxlint: read("oxlint/bin/oxlint", ...OXLINT, "-f", "json", "src").diagnostics.map((it) => [it.filename, it.code]),
    sonarjs: eslint.filter(([, rule]) => rule.startsWith("sonarjs/")),
  };
}

function rulesThatTell(reports, name) {
  const [bug, mended] = ["bug.ts", "mended.ts"].map((variant) =>
    reports.filter(([file]) => basename(dirname(file)) === name && basename(file) === variant).map(([, rule]) => rule),
  );
  const count = (rules, rule) => rules.filter((it) => it === rule).length;
  return [...new Set(bug)].filter((rule) => count(bug, rule) > count(mended, rule)).sort();
}

function outcomeOfUsing(folder, name) {
  if (!BUGS[name].using) return "does not apply";
  const behaves = (variant) => JSON.parse(run(folder, [`out/${name}/${variant}.js`]));
  if (behaves("bug") || !behaves("mended")) throw new Error(`The trial of ${name} does not show the bug.`);
  return behaves("using") ? "removes the bug" : "has the same bug";
}

export default function () {
  const versionOf = (name) => JSON.parse(readFileSync(installed(`${name}/package.json`), "utf8")).version;
  console.log(PINNED.map((name) => `${name} ${versionOf(name)}`).join(", "));
  const folder = createProject();
  run(folder, [TSC, "--noEmit"]);
  console.log("tsc --strict --noUnusedLocals reports none of the bugs.");
  run(folder, [TSC, "-p", "trials.json"]);
  const tools = Object.entries(reportsIn(folder));
  for (const name of Object.keys(BUGS)) {
    console.log(`\n${name}`);
    for (const [tool, reports] of tools)
      console.log(`  ${tool.padEnd(27)}${rulesThatTell(reports, name).join(", ") || "nothing"}`);
    console.log(`  ${"using".padEnd(27)}${outcomeOfUsing(folder, name)}`);
  }
}
