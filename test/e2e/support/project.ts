import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { inject } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const PLUGIN = { name: "loose-ends", transform: "loose-ends", transformProgram: true };
export const COUNT = "/** @mustUse it is the answer */\nexport function count() { return 1; }\n";

type Files = Record<string, string | Buffer | object>;

export function tsconfig(compilerOptions: object = {}, rest: object = {}) {
  const usual = { target: "es2022", module: "nodenext", lib: ["es2022"], types: [], strict: true, skipLibCheck: true };
  return {
    compilerOptions: { ...usual, rootDir: "src", outDir: "out", plugins: [PLUGIN], ...compilerOptions },
    include: ["src"],
    ...rest,
  };
}

/** `file(line,column) rule` for each diagnostic that a compiler printed. */
export function reportsIn(output: string) {
  return [...output.matchAll(/^(?:(.+\(\d+,\d+\)): )?(error|warning) (TS\d+): .*?(?:\[([a-z-]+)\])?\r?$/gm)].map(
    ([, place = "", severity, code, rule]) => `${place} ${severity === "warning" ? "warning " : ""}${rule ?? code}`,
  );
}

const isTestRunners = (name: string) => /^(VITEST|NODE_ENV|FORCE_COLOR|NO_COLOR|npm_)/.test(name);
const ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isTestRunners(name)));

/** A user's project, in a folder below an install of the packed package. */
export function createProject(files: Files, install = "ts6") {
  const home = join(inject("scratch"), install);
  mkdirSync(home, { recursive: true });
  const folder = mkdtempSync(join(home, "a project "));
  const start = (args: string[], env = {}) => spawn(process.execPath, args, { cwd: folder, env: { ...ENV, ...env } });
  const installed = (path: string) => [folder, home].map((base) => join(base, "node_modules", path)).find(existsSync)!;

  const project = {
    folder,
    start,
    installed,
    path: (name: string) => join(folder, name),
    read: (name: string) => readFileSync(join(folder, name), "utf8"),
    has: (name: string) => existsSync(join(folder, name)),
    write(more: Files) {
      for (const [name, content] of Object.entries(more)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(
          join(folder, name),
          typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
        );
      }
      return project;
    },
    /** Borrows packages from the checkout, which is much quicker than installing them again. */
    link(...names: string[]) {
      for (const name of names) {
        mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
        symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
      }
      return project;
    },
    async node(...args: string[]) {
      const child = start(args);
      const printed = { stdout: "", stderr: "" };
      for (const stream of ["stdout", "stderr"] as const)
        child[stream].setEncoding("utf8").on("data", (text) => (printed[stream] += text));
      const status = await new Promise((done) => child.on("close", done));
      return { status, ...printed, output: printed.stdout + printed.stderr };
    },
    cli: (...args: string[]) => project.node(installed(".bin/loose-ends"), ...args),
    async build(...args: string[]) {
      const result = await project.cli("build", ...args);
      return { ...result, reports: reportsIn(result.output) };
    },
    async tspc(...args: string[]) {
      const result = await project.node(installed("ts-patch/bin/tspc.js"), ...args);
      return { ...result, fails: result.status !== 0, reports: reportsIn(result.output) };
    },
  };
  return project.write({ "package.json": { type: "module" }, "tsconfig.json": tsconfig(), ...files });
}
