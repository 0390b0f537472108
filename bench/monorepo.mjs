// `check --all` on a real monorepo as cloned, and on ten copies of it side by side.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { alternate, createFolder, HERE, measure, PLANTED, printRatio } from "./support.mjs";

const REPOSITORY = "https://github.com/gajus/slonik";
const COMMIT = "5bc9ddd7132352eb9e761ebe1eb57b1d5d198b36";
const CLONE = join(HERE, ".work/slonik");
const LARGEST = "packages/slonik";
const CLI = join(HERE, "../dist/cli.js");

const git = (cwd, ...args) => execFileSync("git", args, { cwd, stdio: "inherit" });

function download() {
  mkdirSync(CLONE, { recursive: true });
  git(CLONE, "init", "--quiet");
  git(CLONE, "fetch", "--quiet", "--depth=1", REPOSITORY, COMMIT);
  git(CLONE, "checkout", "--quiet", COMMIT);
}

function createCopies(count) {
  const names = Array.from({ length: count }, (_, index) => `copy${index}`);
  const planted = names.map((name) => [`${name}/${LARGEST}/src/planted.ts`, `export {};\n"".trim();\n`]);
  const folder = createFolder(`monorepo-${count}`, Object.fromEntries(planted));
  for (const name of names)
    cpSync(CLONE, join(folder, name), { recursive: true, filter: (it) => !it.endsWith(".git") });
  git(folder, "init", "--quiet");
  return folder;
}

export default async function ({ rounds }) {
  if (!existsSync(join(CLONE, "package.json"))) download();
  const [one, ten] = [createCopies(1), createCopies(10)];
  const check = (folder, copy, ...flags) =>
    measure(folder, [CLI, "check", ...flags], new RegExp(`copy${copy}/${LARGEST}/src/${PLANTED.source}`));
  const results = await alternate(rounds, {
    largest: () => check(one, 0, "-p", `copy0/${LARGEST}`),
    all: () => check(one, 0, "--all"),
    tenTimes: () => check(ten, 9, "--all"),
  });
  for (const key of ["time", "memory"]) {
    printRatio(`${key}: every package, to the largest alone`, results.all, results.largest, key);
    printRatio(`${key}: ten times the packages, to every package`, results.tenTimes, results.all, key);
  }
}
