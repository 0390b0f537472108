import { describe, expect, test, vi } from "vitest";
import { COUNT, createProject, PLUGIN, tsconfig } from "./support/project";
import { startServer } from "./support/tsserver";

const insert = (line: number, offset: number, newText: string) => ({
  start: { line, offset },
  end: { line, offset },
  newText,
});
const NARROWS = `declare function open(): { close(): void };
export function run() {
  let conn: { close(): void } | undefined = undefined;
  scopeExit: { conn?.close(); }
  conn = open();
  const later = conn;
  return later;
}
`;

describe.each(["ts6", "ts5"])("%s", (install) => {
  test("shows findings, and a fix makes each go", async () => {
    const source = `import { count } from "./count.js";\ncount();\ncount();\ncount();\nexport let text = "";\ntext.trim();\n/** @mustUsed */ export const f = () => 1;\n`;
    const server = startServer(createProject({ "src/count.ts": COUNT, "src/main.ts": source }, install));
    const main = await server.open("src/main.ts");
    const [first] = await main.diagnostics();
    expect(first).toMatchObject({
      code: 91001,
      source: "loose-ends",
      relatedInformation: [{ span: { file: expect.stringMatching(/count\.ts$/) } }],
    });
    expect(await server.request("getSupportedCodeFixes", { file: main.file })).toContain("91001");

    const fixesOf = ({ start, end, code }) =>
      main.ask("getCodeFixes", {
        startLine: start.line,
        startOffset: start.offset,
        endLine: end.line,
        endOffset: end.offset,
        errorCodes: [code],
      });
    const [toVoid, toIgnore] = await fixesOf(first);
    await main.edit(...toIgnore.changes[0].textChanges);
    for (const index of [3, 2])
      await main.edit(...(await fixesOf((await main.diagnostics())[index]))[0].changes[0].textChanges);
    expect(await main.reports()).toEqual(["src/main.ts(4,1) discarded-result", "src/main.ts(5,1) discarded-result"]);
    const all = await server.request("getCombinedCodeFix", {
      scope: { type: "file", args: { file: main.file } },
      fixId: toVoid.fixId,
    });
    await main.edit(...all.changes[0].textChanges);
    expect(await main.reports()).toEqual([]);
  });

  test("shows a listener that outlives its object, and the fix ends it", async () => {
    const source = `/// <reference lib="dom" />\nconst tick = () => {};\nexport class View { open() { addEventListener("blur", tick); } dispose() {} }\n`;
    const main = await startServer(createProject({ "src/main.ts": source }, install)).open("src/main.ts");
    expect(await main.reports()).toEqual(["src/main.ts(3,30) warning outlives-owner"]);
    const [{ start, end, code, relatedInformation }] = await main.diagnostics();
    expect(relatedInformation).toMatchObject([{ message: "This tear-down forgets it." }]);
    const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
    const [fix] = await main.ask("getCodeFixes", { ...range, errorCodes: [code] });
    await main.edit(...fix.changes[0].textChanges);
    expect(await main.reports()).toEqual([]);
  });

  test("VS Code's requests lead to the quick fixes", async () => {
    const project = createProject({ "src/main.ts": `"".trim();\nconst text = "";\ntext.lenght;\n` }, install);
    const server = startServer(project);
    const main = await server.open("src/main.ts");
    // It asks once, with null for the arguments, and then only about the diagnostics whose codes it was given.
    const codes: string[] = await server.request("getSupportedCodeFixes", null);
    expect(codes).toEqual([...new Set(codes)]);
    const offered = [];
    for (const { start, end, code } of await main.diagnostics()) {
      if (!codes.includes(String(code))) continue;
      const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
      offered.push(...(await main.ask("getCodeFixes", { ...range, errorCodes: [code] })).map((it) => it.fixName));
    }
    expect(offered.sort()).toEqual(["loose-ends/ignore", "loose-ends/void", "spelling"]);
  });

  test("guards are typed where they run, through edits", async () => {
    const project = createProject(
      { "src/main.ts": NARROWS, "tsconfig.json": tsconfig({ allowUnusedLabels: false }) },
      install,
    );
    const main = await startServer(project).open("src/main.ts");
    // A hover comes first, to show that it does not depend on diagnostics having been asked for.
    expect((await main.ask("quickinfo", { line: 4, offset: 17 })).displayString).toMatch(
      /close\(\): void;\s+\} \| undefined/,
    );
    expect(await main.reports()).toEqual([]);
    await main.edit({ start: { line: 4, offset: 20 }, end: { line: 4, offset: 21 }, newText: "" });
    expect(await main.reports()).toEqual(["src/main.ts(4,16) TS18048"]);
    await main.edit(insert(4, 20, "?"));
    expect(await main.reports()).toEqual([]);
    await main.edit(insert(4, 3, "plain"));
    expect(await main.reports()).toEqual(["src/main.ts(4,3) TS7028", "src/main.ts(4,27) TS2339"]);
  });
});

test("rename, references, completion and hover in and after a guard", async () => {
  const main = await startServer(createProject({ "src/main.ts": `${NARROWS}/** @sco */\n// @\n"@";` })).open(
    "src/main.ts",
  );
  const names = async (line: number, offset: number) =>
    (await main.ask("completionInfo", { line, offset }).catch(() => undefined))?.entries.map(({ name }) => name) ?? [];
  expect((await main.ask("rename", { line: 4, offset: 17 })).locs[0].locs.map(({ start }) => start.line)).toEqual([
    3, 4, 5, 6,
  ]);
  expect((await main.ask("references", { line: 7, offset: 11 })).refs).toHaveLength(2);
  expect(await names(4, 22)).toEqual(["close"]);
  expect(await names(9, 9)).toEqual(expect.arrayContaining(["scopeExit", "mustUse", "param"]));
  expect(await names(10, 5)).toEqual(["scopeExit", "scopeSuccess", "scopeFailure"]);
  expect(await names(11, 3)).toEqual([]);
  expect((await main.ask("quickinfo", { line: 4, offset: 5 })).documentation).toContain(
    "when the block that ends on line 8 is left in whatever way",
  );
});

test("a change of the tsconfig takes effect, and nothing is shown twice", async () => {
  const project = createProject({ "src/main.ts": `"".trim();` });
  const main = await startServer(project).open("src/main.ts");
  expect(await main.reports()).toEqual(["src/main.ts(1,1) discarded-result"]);
  project.write({ "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, rules: { "discarded-result": "warning" } }] }) });
  await vi.waitFor(
    async () => expect(await main.reports()).toEqual(["src/main.ts(1,1) warning discarded-result"]),
    30_000,
  );
});

test("a cancelled request gets no answer, and the next one a whole one", async () => {
  const project = createProject({ "src/main.ts": `"".trim();` });
  const server = startServer(project, "--cancellationPipeName", project.path("cancel-*"));
  const main = await server.open("src/main.ts");
  // With the compiler's own check done and kept, only the plugin is left to notice.
  await main.ask("suggestionDiagnosticsSync");
  project.write({ [`cancel-${server.nextSeq()}`]: "" });
  expect(await main.diagnostics()).toEqual({ canceled: true });
  expect(await main.reports()).toEqual(["src/main.ts(1,1) discarded-result"]);
});

test("build, editor and command give the same findings", async () => {
  const project = createProject({
    "src/count.ts": COUNT,
    "src/main.ts": `import { count } from "./count.js";
/** @mustConsume close */ class Conn { close() {} }
export async function run(flag: boolean) {
  count(); [1].forEach(count);
  const conn = new Conn(), unread = count(), list = [1];
  list.push(2);
  // @ts-expect-error meant
  count();
  if (flag) { /** @scopeExit */ conn.close(); }
  /** @scopeExti */ run(flag);
}`,
  });
  const built = (await project.tspc("--noEmit")).reports.sort();
  expect(built).toHaveLength(7);
  expect((await (await startServer(project).open("src/main.ts")).reports()).sort()).toEqual(built);
  const checked = JSON.parse((await project.cli("check", "--format", "json")).stdout);
  expect(
    checked
      .map((it) => `${it.file}(${it.line},${it.column}) ${it.severity === "warning" ? "warning " : ""}${it.rule}`)
      .sort(),
  ).toEqual(built);
});
