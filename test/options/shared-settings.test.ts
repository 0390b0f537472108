import { join } from "node:path";
import { expect, test } from "vitest";
import { readSettings } from "../../src/hosts/config/read-settings";
import { withShippedMarks } from "../../src/hosts/config/shipped-marks";
import { optionsOfFile } from "../../src/options/file-options";
import { createFolder, type Files } from "../support/folder";

function read(entry: object, files: Files = {}) {
  const folder = createFolder(files);
  const settings = readSettings(entry, join(folder, "app/tsconfig.json"));
  return {
    ...settings,
    folder,
    messages: settings.problems.map(({ message }) => message),
    of: (name: string) => optionsOfFile(settings.options, join(folder, name)),
  };
}

test("marks are joined, rules are merged, and all else is replaced", () => {
  const { options, problems, folder } = read(
    { extends: ["team", "../base.json"], mustUse: [{ from: "lib", name: "own" }], rules: { "lost-mark": "error" } },
    {
      "node_modules/team/loose-ends.json": { check: "everything", inferred: "off", rules: { "unread-result": "off" } },
      "base.json": `\ufeff{ // ours\r\n"check": "project", "rules": { "lost-mark": "off" }, "mustUse": [{ "from": "file", "path": "a.ts" }], }`,
    },
  );
  expect(problems).toEqual([]);
  expect(options).toMatchObject({
    check: "project",
    inferred: "off",
    rules: { "lost-mark": "error", "unread-result": "off" },
    mustUse: [{ name: "own" }, { path: join(folder, "a.ts") }],
  });
});

test("the paths of an inherited entry start from the tsconfig that holds it", () => {
  const entry = { name: "loose-ends", extends: "./team.json", exclude: ["app/old", "${configDir}/made"] };
  const { options, of } = read(entry, {
    "app/tsconfig.json": { extends: "../tsconfig.base" },
    "tsconfig.base.json": { compilerOptions: { plugins: [entry] } },
    "team.json": { check: "project" },
  });
  expect(options.check).toBe("project");
  expect(["app/old/a.ts", "app/made/a.ts", "made/a.ts"].map((it) => of(it).isExcluded)).toEqual([true, true, false]);
});

test.each<[Files, RegExp]>([
  [{}, /names "\.\.\/a\.json", which is not found/],
  [
    { "a.json": { extends: "./b.json" }, "b.json": { extends: "./a" } },
    /b\.json:1:2: .*circle: .*a\.json extends .*b\.json extends .*a\.json/,
  ],
  [{ "a.json": '{\n  "check": "all"\n}' }, /a\.json:2:3: .*'check' cannot be "all"/],
  [{ "a.json": '{\n  "check" "all"\n}' }, /a\.json:2:11: This is not valid JSON: colon expected/],
  [{ "a.json": "[]" }, /a\.json:1:1: The file holds no JSON object/],
  [{ "a.json": { transform: "loose-ends" } }, /no option 'transform'/],
])("a fault is named with its place: %j", (files, message) => {
  expect(read({ extends: "../a.json" }, files).messages).toEqual([expect.stringMatching(message)]);
});

test.each([
  [["src/old"], "src/old/a.ts", "src/older/a.ts"],
  [["./src/*.ts"], "src/a.ts", "src/b/a.ts"],
  [["**/*.test.{ts,tsx}"], "a/b.test.tsx", "a/b.tsx"],
  [["src/(shop)/[id]/**"], "src/(shop)/[id]/a.ts", "src/shop/i/a.ts"],
  [["src", "!src/kept?.ts"], "src/a.ts", "src/kept1.ts"],
  [["..\\lib\\**"], "../lib/a.ts", "lib/a.ts"],
])("%j matches %s and not %s", (exclude, inside, outside) => {
  const { of } = read({ exclude });
  expect([inside, outside].map((name) => of(`app/${name}`).isExcluded)).toEqual([true, false]);
});

test("overrides apply in order", () => {
  const { of } = read({
    overrides: [
      { files: ["src"], inferred: "off", rules: { "lost-mark": "off" } },
      { files: ["src/new.ts"], rules: { "lost-mark": "error" } },
    ],
  });
  expect(of("app/src/new.ts")).toMatchObject({ inferred: "off", rules: { "lost-mark": "error" } });
  expect(of("app/other.ts").inferred).toBe("warning");
});

test.each<[string | object, RegExp]>([
  [{ version: 2, other: 1 }, /marks\.json:1:2: They are of version 2/],
  [{ mustUse: [] }, /'version' is missing/],
  [{ version: 1, mustUse: [{ from: "lib" }] }, /no option 'mustUse\[0\]\.from'/],
  ["{", /not valid JSON/],
  ["", /package\.json:1:\d+: "marks\.json" is missing or empty/],
])("broken marks are a warning: %j", (marks, message) => {
  const settings = read(
    { presets: ["queue"] },
    {
      "node_modules/queue/package.json": { name: "queue", "loose-ends": "marks.json" },
      "node_modules/queue/marks.json": marks,
    },
  );
  const { warnings, options, problems } = withShippedMarks(settings, [`${settings.folder}/node_modules/queue/a.d.ts`]);
  expect([problems, options.shipped]).toEqual([[], []]);
  expect(warnings).toMatchObject([{ severity: "warning", message: expect.stringMatching(message) }]);
});
