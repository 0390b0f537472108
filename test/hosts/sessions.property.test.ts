import { join } from "node:path";
import fc from "fast-check";
import type TS from "typescript";
import { expect, test } from "vitest";
import { createSessions } from "../../src/hosts/editor/session";
import { ROOT, ts } from "../support/compiler";
import { runs, TIMEOUT } from "../support/property";

const FOLDER = join(ROOT, "test/virtual");

/** Each part of a file has some forms, and an edit puts one in place of another. */
const PARTS: Record<string, string[][]> = {
  "tools.ts": [
    ["", "\n\n", `import "rxjs";\n`],
    [`import type * as Markers from "loose-ends/markers";\n`],
    ["", "/** @mustUse */ ", "/** @mustUse it may fail */ ", "/** @mayDiscard */ "],
    ["export function save() { return true; }\n"],
    ["", "/** @mustUse */ ", "/** @mayDiscard */ "],
    ["export class Job { id = 1; }\n"],
    ["export function start(): Job { return new Job(); }\n", "export function start(): number { return 1; }\n"],
    ["export declare const count: ", "export declare const count: /* a */ "],
    ["() => number;\n", "() => Markers.MustUse<number>;\n"],
  ],
  "link.ts": [
    ["export interface Link { close(): void; end(): void }\n"],
    ["", "/** @mustConsume close */ ", "/** @mustConsume end */ "],
    ["export declare function open(): Link;\nexport const reopen = () => open();\n"],
    ["", "/** @mustConsume stop */ "],
    ["export declare function time(): { stop(): void };\nexport const retime = () => time();\n"],
    ["export class Lock { held = true; ", "export  class Lock { held = true; "],
    ["}\n", "[Symbol.dispose]() { this.held = false; } }\n"],
  ],
  "main.ts": [
    [`import { count, save, start } from "./tools"; import { Lock, reopen, retime } from "./link";\n`],
    ["", "// a comment\n"],
    ["save(); start(); count(); ''.trim();\n"],
    ["export function run() { const link = reopen(), lock = new Lock(); log(lock.held); retime(); "],
    ["link.close(); }\n", "link.end(); }\n"],
    ["declare function log(value: boolean): void;"],
  ],
};
const SLOTS = Object.entries(PARTS).flatMap(([name, parts]) =>
  parts.flatMap((forms, part) => (forms.length > 1 ? forms.map((form) => ({ name, part, form })) : [])),
);
const registry = ts.createDocumentRegistry();

/** A real language service, which parses an edited file again only in part, and keeps its other nodes. */
function createEditor() {
  const files = new Map(
    Object.entries(PARTS).map(([name, parts]) => [
      join(FOLDER, name),
      { parts: parts.map(([first]) => first), version: 0, change: undefined as TS.TextChangeRange | undefined },
    ]),
  );
  const { options } = ts.convertCompilerOptionsFromJson(
    {
      ...{ target: "es2022", module: "preserve", lib: ["es5", "es2015.symbol", "esnext.disposable"], types: [] },
      paths: { "loose-ends/markers": [join(ROOT, "dist/markers.d.ts")] },
    },
    FOLDER,
  );
  const host: TS.LanguageServiceHost = {
    getCompilationSettings: () => options,
    getCurrentDirectory: () => FOLDER,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [...files.keys()],
    getScriptVersion: (name) => String(files.get(name)?.version),
    fileExists: (name) => files.has(name) || ts.sys.fileExists(name),
    readFile: ts.sys.readFile,
    getScriptSnapshot(name) {
      const text = files.get(name)?.parts.join("") ?? ts.sys.readFile(name) ?? "";
      const getChangeRange = () => files.get(name)?.change;
      return { getText: (start, end) => text.slice(start, end), getLength: () => text.length, getChangeRange };
    },
  };
  const service = ts.createLanguageService(host, registry);
  const startSessions = () => createSessions(ts, host, {});
  return {
    service,
    startSessions,
    edit({ name, part, form }: (typeof SLOTS)[number]) {
      const file = files.get(join(FOLDER, name))!;
      const span = { start: file.parts.slice(0, part).join("").length, length: file.parts[part].length };
      file.parts[part] = form;
      Object.assign(file, { version: file.version + 1, change: { span, newLength: form.length } });
    },
    findingsBy(sessions: ReturnType<typeof startSessions>) {
      const program = service.getProgram()!;
      return [...files.keys()].flatMap((name) => sessions(program)!.analyze(program.getSourceFile(name)!)!.findings);
    },
  };
}

test(
  "after any edits, an editor finds what one that has just started does",
  () => {
    const seen = new Set<string>();
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...SLOTS), { minLength: 12, maxLength: 20 }), (edits) => {
        const editor = createEditor();
        const kept = editor.startSessions();
        editor.findingsBy(kept);
        for (const edit of edits) {
          editor.edit(edit);
          const findings = editor.findingsBy(kept);
          expect(findings).toEqual(editor.findingsBy(editor.startSessions()));
          for (const { rule } of findings) seen.add(rule);
        }
        editor.service.dispose();
      }),
      runs(12),
    );
    expect([...seen].sort()).toEqual(["discarded-result", "unconsumed"]);
  },
  TIMEOUT,
);
