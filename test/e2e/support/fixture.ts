import { PLUGIN, tsconfig } from "./project";

/** One program for every tool. Its guards depend on narrowing, on `guardErrors`, and on a comment that most tools drop. */
export const FIXTURE = `import { scopeFailure, type MustUse } from "loose-ends/markers";
const enum Step { Work = "work" }
interface Conn { close(): void }
export function trace(): MustUse<string> {
  const seen: string[] = [];
  function run(fails: boolean) { /** @scopeSuccess */ seen.push("ok");
    let conn: Conn | undefined = undefined;
    /** @scopeExit */ { conn?.close(); }
    scopeFailure(() => { throw new Error("replaced"); });
    conn = { close: () => seen.push("closed") };
    seen.push(Step.Work);
    if (fails) throw new Error("lost");
  }
  run(false);
  try { run(true); } catch (error) { seen.push((error as Error).message); }
  return seen.join(" ");
}
export function line() {
  /** @scopeExit */ { void 0; }
  return /fixture\\.[cm]?ts:(\\d+)/.exec(new Error().stack!)?.[1];
}
`;
export const TRACE = "work closed ok work closed replaced";
export const LINE = "20";
export const MAIN = `import { line, trace } from "./fixture.js";\ndeclare const console: { log(...values: unknown[]): void };\nconsole.log(trace(), line());\n`;

export function fixtureFiles(compilerOptions: object = {}) {
  return {
    "tsconfig.json": tsconfig({
      plugins: [{ ...PLUGIN, guardErrors: "replace" }],
      sourceMap: true,
      ...compilerOptions,
    }),
    "src/fixture.ts": FIXTURE,
    "src/main.ts": MAIN,
  };
}

export const USES_MARKERS = `import { scopeExit } from "loose-ends/markers";
declare const console: { log(text: string): void };
scopeExit(() => console.log("second"));
console.log("first");`;
