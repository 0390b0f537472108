import { chmodSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { COUNT, createProject, PLUGIN, tsconfig } from "./support/project";

const DROPS = {
  "src/count.ts": COUNT,
  "src/main.ts": `import { count } from "./count.js";\n\tcount();\nexport const wrong: string = 1;\n`,
};
const ENTRY = '{ "name": "loose-ends", "transform": "loose-ends", "transformProgram": true }';

describe("check", () => {
  test("prints code frames and a count, for this product's rules only", async () => {
    const project = createProject({ ...DROPS, "tsconfig.json": tsconfig({ plugins: undefined }) });
    expect(await project.cli("check")).toMatchObject({
      status: 1,
      stderr: "",
      stdout: expect.stringMatching(
        /^src\/main.ts:2:2: error: .*'count'.* \[discarded-result\]\n[^]*\n1 error and 0 warnings in 2 files.\n$/,
      ),
    });
    expect(project.has("out")).toBe(false);
  });

  test("follows extends and references, with no build", async () => {
    const project = createProject({
      "tsconfig.json": { files: [], references: [{ path: "app" }, { path: "lib" }] },
      "base.json": {
        compilerOptions: { plugins: [{ ...PLUGIN, check: "project", rules: { "discarded-result": "warning" } }] },
      },
      "lib/tsconfig.json": tsconfig({ composite: true, plugins: undefined }, { extends: "../base.json" }),
      "lib/src/one.ts": "export const one = () => 1;\none();",
      "app/tsconfig.json": tsconfig(
        { composite: true, plugins: undefined },
        { extends: "../base.json", references: [{ path: "../lib" }] },
      ),
      "app/src/main.ts": `import { one } from "../../lib/src/one.js";\none();`,
    });
    const { status, stdout } = await project.cli("check", "--format", "json");
    expect([status, JSON.parse(stdout).map(({ file, severity }) => `${file} ${severity}`)]).toEqual([
      0,
      ["lib/src/one.ts warning", "app/src/main.ts warning"],
    ]);
  });

  test("a reason or a file name stays text in every format, and the SARIF is valid", async () => {
    const project = createProject({
      "src/a,b:\u001b[1m%\n::error::x.ts":
        "/** @mustUse 100% \u001b[2J\n::warning::injected */\nconst f = () => 1;\nf();",
    });
    const [text, github, sarif] = await Promise.all(
      ["text", "github", "sarif"].map(async (format) => (await project.cli("check", "--format", format)).stdout),
    );
    expect(text + github + sarif).not.toContain("\u001b");
    expect(text).not.toMatch(/^\s*::/m);
    expect(github).toMatch(
      /^::error file=src\/a%2Cb%3A.\[1m%25%0A%3A%3Aerror%3A%3Ax\.ts,line=4,col=1,endLine=4,endColumn=4,title=discarded-result::.*100%25.*\n$/,
    );

    const require = createRequire(createRequire(import.meta.url).resolve("@microsoft/jest-sarif"));
    const ajv = new (require("ajv"))({ schemaId: "id", logger: false }).addMetaSchema(
      require("ajv/lib/refs/json-schema-draft-04.json"),
    );
    const validate = ajv.compile(require("./schemas/sarif-2.1.0-rtm.5.json"));
    expect([validate(JSON.parse(sarif)), validate.errors]).toEqual([true, null]);
    expect(JSON.parse(sarif).runs[0].results).toMatchObject([{ ruleId: "discarded-result", level: "error" }]);
  });

  test.each([
    ["an unknown flag", {}, ["--nope"], /unknown option/],
    ["an unknown format", {}, ["--format", "xml"], /text, json, sarif, github/],
    ["a missing tsconfig", {}, ["-p", "gone.json"], /no tsconfig at/],
    ["a broken tsconfig", { "tsconfig.json": "{ nope" }, [], /Cannot read .*tsconfig\.json/],
    [
      "a missing reference",
      { "tsconfig.json": { files: [], references: [{ path: "gone" }] } },
      [],
      /Cannot read .*gone/,
    ],
    ["no files", {}, [], /no files to check/],
  ])("exits 2 for %s", async (_, files, flags, message) => {
    const { status, stdout, stderr } = await createProject(files).cli("check", ...flags);
    expect([status, stdout, stderr, /^\s+at /m.test(stderr)]).toEqual([2, "", expect.stringMatching(message), false]);
  });

  test("--suppress never hides a misspelt guard", async () => {
    const source = "/** @scopeExti */ void 0;\nvoid 0;";
    const project = createProject({ "src/main.ts": source });
    expect([(await project.cli("check", "--suppress")).status, project.read("src/main.ts")]).toEqual([1, source]);
  });

  const encodings: Record<string, (text: string) => Buffer> = {
    plain: (text) => Buffer.from(text),
    bom: (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    utf16le: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    utf16be: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    latin1: (text) => Buffer.from(text, "latin1"),
  };

  test("--fix leaves out a fix that would not compile, and a guard that nothing would compile", async () => {
    const source = `/** @mustConsume close */ declare class Link { send(): void; close(): void }
      export function send() { const link = new Link(); link.send(); link.close(); }
      export function later(text: string | undefined, other: string) {
        if (!text) return;
        const size = () => text.length;
        text.trim();
        other.trim();
        return [size, text, other];
      }`;
    const plugins = [{ name: "loose-ends", rules: { "unconsumed-on-throw": "error" } }];
    const project = createProject({ "src/main.ts": source, "tsconfig.json": tsconfig({ plugins }) });
    await project.cli("check", "--fix");
    expect(project.read("src/main.ts")).toBe(source.replace("other.trim", "other = other.trim"));
  });

  test("--fix and --suppress change nothing but what they must", async () => {
    const before = `// é\n/** @mustUsed */ const f = () => 1;\nlet text = "ü";\n  text.trim(); f(); f();\n`;
    const mended = before.replace("Used", "Use").replace("text.trim", "text = text.trim");
    const suppressed = mended.replace("  text =", "  // loose-ends-ignore discarded-result\n  text =");
    const project = createProject(
      Object.fromEntries(
        Object.entries(encodings).map(([name, encode]) => [`src/${name}.ts`, encode(`${before}log(text);`)]),
      ),
    );
    chmodSync(project.path("src/plain.ts"), 0o755);
    for (const [flag, status, expected] of [
      ["--fix", 1, mended],
      ["--suppress", 0, suppressed],
      ["--suppress", 0, suppressed],
    ] as const) {
      expect(await project.cli("check", flag)).toMatchObject({ status });
      for (const [name, encode] of Object.entries(encodings))
        expect(readFileSync(project.path(`src/${name}.ts`))).toEqual(encode(`${expected}log(text);`));
    }
    expect([readdirSync(project.path("src")).length, statSync(project.path("src/plain.ts")).mode & 0o777]).toEqual([
      5, 0o755,
    ]);
  });
});

describe("init", () => {
  test.each([
    [
      `{\n\t"compilerOptions": {\n\t\t"strict": true // why\n\t}\n}\n`,
      `{\n\t"compilerOptions": {\n\t\t"strict": true, // why\n\t\t"plugins": [${ENTRY}]\n\t}\n}\n`,
    ],
    [
      `\ufeff{\r\n  "compilerOptions": { "plugins": [\r\n    { "name": "other" }, /* kept */\r\n  ], },\r\n}`,
      `\ufeff{\r\n  "compilerOptions": { "plugins": [\r\n    { "name": "other" }, /* kept */\r\n    ${ENTRY},\r\n  ], },\r\n}`,
    ],
    [
      `{ "extends": "./base.json" }`,
      `{ "extends": "./base.json", "compilerOptions": { "plugins": [{ "name": "inherited" }, ${ENTRY}] } }`,
    ],
    [`{"compilerOptions":{"plugins":[{ "name": "loose-ends" }]}}`, `{"compilerOptions":{"plugins":[${ENTRY}]}}`],
    [`{}`, `{ "compilerOptions": { "plugins": [${ENTRY}] } }`],
  ])("edits %j, once", async (before, after) => {
    const project = createProject({
      "tsconfig.json": before,
      "base.json": { compilerOptions: { plugins: [{ name: "inherited" }] } },
    });
    for (let run = 0; run < 2; run++)
      expect([(await project.cli("init")).status, project.read("tsconfig.json")]).toEqual([0, after]);
  });

  test("reaches the projects of a root that only lists them, and says what is left", async () => {
    const project = createProject({
      "tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }] },
      "tsconfig.app.json": { include: ["src"] },
      "package.json": {
        scripts: { build: "tsc -b && vite build", other: "vue-tsc" },
        devDependencies: { vitest: "4" },
      },
    });
    const { stdout } = await project.cli("init");
    expect(project.read("tsconfig.app.json")).toContain(ENTRY);
    expect(stdout.split("\n").filter((line) => line.startsWith("- "))).toEqual(
      [/ts-patch is missing/, /"build" calls `tsc`/, /^- vite .*loose-ends\/vite/, /^- vitest/].map((it) =>
        expect.stringMatching(it),
      ),
    );
    expect(
      (await project.write({ "package.json": { devDependencies: { typescript: "^7.0.0" } } }).cli("init")).stdout,
    ).toContain("typescript is 7");
  });
});

test("explain, --help and --version", async () => {
  const project = createProject({});
  expect((await project.cli("explain", "guard-at-end")).stdout).toMatch(/^## guard-at-end\n(?![^]*\n## )[^]*```ts/);
  expect((await project.cli("explain")).stdout).toMatch(
    /^used-after-finish +91106 warning [^]*^Presets: .*javascript/m,
  );
  expect((await project.cli("explain", "pg")).stdout).toMatch(/Pool\.connect must be finished by 'release'/);
  expect(await project.cli("explain", "guard-at-edn")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean guard-at-end?"),
  });
  expect(await project.cli("--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/check[^]*init[^]*explain[^]*expand/),
  });
  expect((await project.cli("--version")).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test("expand prints TypeScript that works without the tool", async () => {
  const project = createProject({
    "src/main.ts": `import { failsWhen, scopeFailure } from "loose-ends/markers";
declare const console: { log(text: unknown): void };

// Stays.
function run(n: number): number {
    failsWhen((result: number) => result < 0);
    /** @scopeExit */ { console.log("exit"); }
    const undo = scopeFailure((error) => console.log(error));
    if (n > 0) undo.dismiss();
    return n;
}
run(-1);`,
    "src/bad.ts": "if (1) /** @scopeExit */ {}",
  });
  expect(await project.cli("expand", "src/bad.ts")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/bad\.ts:1:26: .*guard-misplaced/),
  });
  const { stdout } = await project.cli("expand", "src/main.ts");
  expect(stdout).toContain("\n\n// Stays.\nfunction run(n: number): number {");
  expect(stdout).not.toMatch(/\{(?:try|let|if) /);
  rmSync(project.path("src/bad.ts"));
  expect(
    await project.write({ "src/main.ts": stdout, "tsconfig.json": tsconfig({ plugins: [] }) }).tspc(),
  ).toMatchObject({ status: 0, output: "" });
  expect((await project.node("out/main.js")).output).toBe("-1\nexit\n");
});

test.each([[[]], [["jsconfig.json"]]])(
  "check needs no tsconfig, and --max-warnings counts warnings (%j)",
  async (configs) => {
    const project = createProject({
      ...Object.fromEntries(
        configs.map((name) => [name, { include: ["lib"], compilerOptions: { module: "preserve" } }]),
      ),
      "lib/count.cjs": `const { Pool } = require("pg");\nconst pool = new Pool();\nexports.count = async () => {\n  const client = await pool.connect();\n  return (await client.query("select 1")).rowCount;\n};`,
      "dist/built.js": `"".trim();`,
    }).link("@types/pg");
    rmSync(project.path("tsconfig.json"));
    const { status, stdout } = await project.cli("check");
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(
        /^lib.count\.cjs:4:24: warning: [^]*\nPresets: .*\bpg\b.*\n0 errors and 1 warning in 1 file/,
      ),
    ]);
    const statuses = [];
    for (const limit of ["1", "0", "few"]) statuses.push((await project.cli("check", "--max-warnings", limit)).status);
    expect(statuses).toEqual([0, 1, 2]);
  },
);
