import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { describe as describeFinding } from "../src/reports/finding";
import { readSettings } from "../src/hosts/config/read-settings";
import { ENTRY_SHAPE } from "../src/plugin-entry";
import { PRESET_NAMES } from "../src/presets/list";
import { RULE_NAMES, RULES } from "../src/rules/list";
import { check, findingsOf, ROOT } from "./support/compiler";
import { prints, transpile } from "./support/run";

const read = (name: string) => readFileSync(join(ROOT, name), "utf8");
const blocksOf = (text: string, language: string) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, code]) => code);
const PAGES = readdirSync(join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

describe.each(PAGES.filter((page) => blocksOf(read(page), "ts").length > 0))("%s", (page) => {
  test.each(blocksOf(read(page), "ts").map((code, index) => [index + 1, code]))("example %i", async (_, code) => {
    const source = code
      .replaceAll("console.log", "log")
      .replaceAll("// reported:", "// !")
      .replaceAll(" (inferred)", "?");
    const options = JSON.parse(/^\/\/ options: (.*)$/m.exec(code)?.[1] ?? "{}");
    const printed = /^\/\/ prints: (.*)$/m.exec(code)?.[1];
    expect(printed ?? /\/\/ !/.exec(source)).toBeTruthy();
    const compilerOptions = /\b(?:window|setInterval)\b/.test(code) ? { lib: ["esnext", "dom"] } : {};
    await (printed ? prints(source, printed, { options }) : check(source, { options, compilerOptions }));
  });
});

test("the README shows real output and a real diagnostic", () => {
  const readme = read("README.md");
  const [dropped, guarded] = blocksOf(readme, "ts");
  const squeeze = (code: string) => code.replace(/\s+/g, " ").trim();
  expect(squeeze(transpile(guarded, { compilerOptions: { module: "esnext" } }))).toContain(
    squeeze(blocksOf(readme, "js")[0]),
  );
  expect(blocksOf(readme, "text")[0]).toBe(
    `src/cart.ts(4,1): error TS91001: ${describeFinding(findingsOf(dropped)[0])}\n`,
  );
});

test("the README's picture shows what the command prints today", () => {
  const drawn = execFileSync(process.execPath, [join(ROOT, "scripts/picture.mjs"), "--print"], { encoding: "utf8" });
  expect(read("docs/check.svg"), "Run `npm run picture`.").toBe(drawn);
  expect(read("README.md")).toContain("](docs/check.svg)");
});

test("the README lists every page", () => {
  const listed = [...read("README.md").matchAll(/^\| \[.*?\]\((.*?)\)/gm)].map(([, page]) => page);
  expect(listed.toSorted()).toEqual(PAGES.toSorted());
});

test.each(RULE_NAMES)("%s has a code of its own, and a section that gives it", (rule) => {
  const { code, severity, fixed } = RULES.find(({ name }) => name === rule)!;
  const section = read("docs/rules.md")
    .split(/^## /m)
    .find((text) => text.startsWith(`${rule}\n`));
  const level = fixed
    ? "always an error"
    : { error: "an error", warning: "a warning", off: "off by default" }[severity];
  expect(section).toContain(`Code ${code}, ${level}.`);
  expect(RULES.filter((other) => other.code === code).map(({ name }) => name)).toEqual([rule]);
  if (!["bad-option", "internal-error", "unseen-code"].includes(rule))
    expect(section).toContain(`// reported: ${rule}`);
});

test("every option and preset is documented, and the schema agrees with the validation", () => {
  for (const option of Object.keys(ENTRY_SHAPE.properties!))
    expect(read("docs/options.md")).toMatch(new RegExp(`^\\| \`${option}\``, "m"));
  const rowsOf = (page: string) =>
    [...read(page).matchAll(/^\| (`[^|]+)/gm)].flatMap(([, cell]) => cell.split("`").filter((_, index) => index % 2));
  expect(rowsOf("docs/presets.md")).toEqual(expect.arrayContaining(PRESET_NAMES));
  const keys = Object.values(ENTRY_SHAPE.properties!)
    .flatMap(({ items }) => items?.anyOf ?? [])
    .flatMap(({ properties }) => Object.keys(properties ?? {}));
  expect(["options", "presets", "lifetimes"].flatMap((page) => rowsOf(`docs/${page}.md`))).toEqual(
    expect.arrayContaining(keys),
  );

  const Ajv = createRequire(import.meta.url)("ajv");
  const fitsSchema = new Ajv().compile(JSON.parse(read("dist/schema.json")));
  const example = JSON.parse(blocksOf(read("docs/options.md"), "json")[0]);
  const entries = [
    example,
    { check: "all" },
    { other: 1 },
    { mustUse: [{ from: "package" }] },
    { mustUse: [{ from: "lib", path: "a" }] },
  ];
  expect(entries.map((entry) => [fitsSchema(entry), readSettings(entry).problems.length === 0])).toEqual(
    entries.map((entry) => [entry === example, entry === example]),
  );
});

test.each(["README.md", ...PAGES])("the links of %s lead somewhere", (page) => {
  const broken = [...read(page).matchAll(/\]\(([\w/.-]+\.md)(?:#([\w-]+))?\)/g)].filter(([, name, anchor]) => {
    const path = join(dirname(page), name);
    const headings = existsSync(join(ROOT, path)) ? read(path).match(/^#+ .*/gm)! : undefined;
    return (
      !headings ||
      (anchor && !headings.some((heading) => heading.replace(/^#+ /, "").toLowerCase().replaceAll(" ", "-") === anchor))
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
