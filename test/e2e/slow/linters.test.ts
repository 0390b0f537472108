import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createProject, ROOT, tsconfig } from "../support/project";

const GUARDS = `declare function log(text: unknown): void;
export function run(flag: boolean) {
  /** @scopeExit */ { log(1); log(2); }
  scopeFailure: log(3);
  scopeExit: for (const item of [4]) { if (item) { break scopeExit; } log(item); }
  if (flag) { return; } else { /** @scopeExit */ log(5); log(6); }
  log(7);
}
`;
const FIX = { biome: ["lint", "--write", "--unsafe", "src"], oxlint: ["--fix", "src"] };
const level = (group: string, rules: unknown) => ({ linter: { rules: { [group]: rules } } });

describe("after init, a linter's fixes leave guards whole", () => {
  test.concurrent.each<[keyof typeof FIX, string, Record<string, string | object>]>([
    ["biome", "no config", {}],
    [
      "biome",
      "levels",
      {
        "biome.json": {
          linter: { rules: { complexity: { noUselessLabel: { level: "error" } }, style: { noUselessElse: "warn" } } },
        },
      },
    ],
    ["biome", "a group's level", { "biome.jsonc": level("complexity", "error") }],
    [
      "biome",
      "an override",
      { "biome.json": { overrides: [{ includes: ["src/**"], ...level("correctness", { noUnusedLabels: "error" }) }] } },
    ],
    [
      "biome",
      "a base",
      { "biome.json": { extends: ["./base.json"] }, "base.json": level("style", { noUselessElse: "error" }) },
    ],
    ["oxlint", "no config", {}],
    [
      "oxlint",
      "levels",
      { ".oxlintrc.json": { categories: { pedantic: "warn" }, rules: { "eslint/no-unused-labels": ["error"] } } },
    ],
    [
      "oxlint",
      "an override",
      { ".oxlintrc.jsonc": { overrides: [{ files: ["*.ts"], rules: { "no-unused-labels": 2 } }] } },
    ],
  ])("%s with %s", async (linter, _, files) => {
    const project = createProject({
      "package.json": { scripts: { lint: `${linter} lint` } },
      "src/main.ts": GUARDS,
      ...files,
    });
    const fixed = () => {
      project.write({ "src/main.ts": GUARDS });
      const { stderr } = spawnSync(process.execPath, [join(ROOT, "node_modules/.bin", linter), ...FIX[linter]], {
        cwd: project.folder,
        encoding: "utf8",
      });
      return { code: project.read("src/main.ts"), stderr };
    };
    expect(fixed().code).not.toBe(GUARDS);
    expect(await project.cli("init")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Turned off[^]*(?:Biome|oxlint) is safe/),
    });
    // A linter that rejects its config changes nothing either.
    expect(fixed()).toEqual({ code: GUARDS, stderr: expect.not.stringMatching(/configuration|deserialize/) });
  });
});

test("doctor fails until init has edited the config, which keeps all else of it", async () => {
  const before = '\ufeff{\r\n\t// ours\r\n\t"rules": {\r\n\t\t"eqeqeq": "error", // why\r\n\t},\r\n}';
  const project = createProject({ ".oxlintrc.json": before, "src/main.ts": GUARDS });
  expect(await project.cli("doctor")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('"rules": { "no-unused-labels": "off" }'),
  });
  for (let run = 0; run < 2; run++) {
    await project.cli("init");
    expect(project.read(".oxlintrc.json")).toBe(before.replace("why", 'why\r\n\t\t"no-unused-labels": "off",'));
  }
  expect(await project.cli("doctor")).toMatchObject({ status: 0, stdout: expect.stringContaining("oxlint is safe") });
});

test("a broken file is named and left alone, and fails doctor but not init", async () => {
  const project = createProject({ "biome.json": '{ "linter": ', "tsconfig.json": tsconfig({ plugins: [] }) });
  expect(await project.cli("init")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Cannot read biome.json"),
  });
  expect(project.read("biome.json")).toBe('{ "linter": ');
  project.write({ "package.json": "{" });
  expect(await project.cli("init")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Cannot read package.json"),
  });
  expect(await project.cli("doctor")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^loose-ends: Cannot read package.json.*\n$/),
  });
});
