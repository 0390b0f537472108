import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { alternate, createCorpus, HERE, installed, PLANTED, printRatio } from "./support.mjs";

const NATIVE = join(HERE, "../node_modules/typescript-7");
const NATIVE_TSC = join(NATIVE, `../@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`);

/** The resident memory of a process and all below it, in MiB. It needs Linux. */
function memoryOf(pid) {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + memoryOf(child), own);
  } catch {
    return 0;
  }
}

/** The wall time, and the most memory that the command's processes held at one moment. */
async function measureAll(cwd, [command, ...args], expected = /^/) {
  const started = performance.now();
  const child = spawn(command, args, { cwd });
  let [memory, output] = [0, ""];
  const timer = setInterval(() => (memory = Math.max(memory, memoryOf(child.pid))), 50);
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  await new Promise((done) => child.on("close", done));
  clearInterval(timer);
  if (!expected.test(output)) throw new Error(`${args.join(" ")} did not print ${expected}:\n${output.slice(0, 2000)}`);
  return { time: performance.now() - started, memory };
}

export default async function ({ rounds, corpora }) {
  for (const name of corpora) {
    const folder = createCorpus(name, {}, `${name}-native`);
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(NATIVE, join(folder, "node_modules/typescript"), "junction");
    const ours =
      (expected, ...args) =>
      () =>
        measureAll(folder, [process.execPath, installed("loose-ends/dist/cli.js"), ...args], expected);
    const byDefault = /planted\.ts[(:]3[,:]1.*discarded-result/;
    const lint = [
      installed("oxlint/bin/oxlint"),
      "--type-aware",
      "--tsconfig",
      "plain.json",
      "-A",
      "all",
      "-D",
      "typescript/no-floating-promises",
      "--no-ignore",
      "src",
    ];
    const results = await alternate(rounds, {
      tsc: () => measureAll(folder, [NATIVE_TSC, "-p", "plain.json", "--noEmit"]),
      "build, default options": ours(byDefault, "build", "-p", "default.json", "--noEmit"),
      "build, with its preset": ours(PLANTED, "build", "-p", "marked.json", "--noEmit"),
      "check, default options": ours(byDefault, "check", "-p", "default.json"),
      "type-aware oxlint": () => measureAll(folder, [process.execPath, ...lint]),
    });
    for (const [variant, measured] of Object.entries(results).slice(1))
      for (const key of ["time", "memory"]) printRatio(`${name}: ${variant}, ${key}`, measured, results.tsc, key);
  }
}
