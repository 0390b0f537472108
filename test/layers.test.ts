import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/compiler";

const SOURCE = join(ROOT, "src");
const files = (readdirSync(SOURCE, { recursive: true }) as string[]).filter((name) => name.endsWith(".ts"));
const read = (name: string) => readFileSync(join(SOURCE, name), "utf8");
const layerOf = (path: string) => path.split(sep)[0].replace(/\.ts$/, "");
const LAYERS = [
  ...readFileSync(join(ROOT, "docs/architecture.md"), "utf8").matchAll(/^\| `([\w-]+)(?:\/|\.ts)`/gm),
].map(([, name]) => name);

test("the architecture page lists the layers, and imports point down that list", () => {
  expect([...new Set(files.map(layerOf))].sort()).toEqual(LAYERS.toSorted());
  const upward = files.flatMap((name) =>
    [...read(name).matchAll(/ from "(\.[^"]*)"/g)]
      .filter(([, path]) => LAYERS.indexOf(layerOf(join(dirname(name), path))) < LAYERS.indexOf(layerOf(name)))
      .map(([, path]) => `${name} imports ${path}`),
  );
  expect(upward).toEqual([]);
});

test("only types/ asks the checker or looks inside a type", () => {
  const asks =
    /\bchecker\.\w|TypeFlags|SymbolFlags|\.(?:getPropert|getCallSig|getReturnType|getSymbol|getNonNull|isUnion\()/;
  expect(files.filter((name) => layerOf(name) !== "types" && asks.test(read(name)))).toEqual([
    join("syntax", "internals.ts"),
    join("syntax", "native.ts"),
  ]);
});

const importsOf = (name: string): string[] =>
  [...read(name).matchAll(/(?: from |import\(?\s*)"(\.[^"]*)"/g)].map(
    ([, path]) => `${join(dirname(name), path).replace(/\.js$/, "")}.ts`,
  );

/** One circle for each import that closes one, as the files along it. */
function circlesIn(imports: Map<string, string[]>): string[] {
  const done = new Set<string>();
  const visit = (name: string, path: string[]): string[] => {
    if (path.includes(name)) return [[...path.slice(path.indexOf(name)), name].join(" > ")];
    if (done.has(name)) return [];
    done.add(name);
    return (imports.get(name) ?? []).flatMap((next) => visit(next, [...path, name]));
  };
  return [...imports.keys()].flatMap((name) => visit(name, []));
}

test("no files import each other in a circle, not even for a type", () => {
  expect(circlesIn(new Map(Object.entries({ a: ["b", "c"], b: ["c"], c: ["d"], d: ["b"] })))).toEqual([
    "b > c > d > b",
  ]);
  expect(circlesIn(new Map(files.map((name) => [name, importsOf(name)])))).toEqual([]);
});
