import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parse } from "cjs-module-lexer";
import { compile, readSource, sourceRequest, TYPESCRIPT_FILE } from "./compile";
import { isLeftToNode } from "./strippable";

/** The names under which this Node exports `module.exports` itself. */
const WHOLE = parseInt(process.versions.node) >= 23 ? ["default", "module.exports"] : ["default"];

/** The lexer passes over some of the getters that the compiler writes for `export { … } from`. */
const GETTER = /(?<=defineProperty\(exports, ")[\p{ID_Continue}$]+(?=")/gu;

/** The names that Node would find in a CommonJS file once it is compiled, and in those that it exports whole. */
function exportedNames(fileName: string, visited = new Set<string>()): string[] {
  if (visited.has(fileName)) return [];
  visited.add(fileName);
  const isTypeScript = TYPESCRIPT_FILE.test(fileName);
  const text = isTypeScript ? readSource(fileName) : readFileSync(fileName, "utf8");
  const code = isTypeScript ? compile(fileName, text, "commonjs") : text;
  const { exports, reexports } = parse(code);
  const inherited = reexports.flatMap((request) => {
    try {
      return exportedNames(createRequire(fileName).resolve(sourceRequest(request, fileName)), visited);
    } catch {
      // It is built in, or no CommonJS, or at fault in a way that `require` will report.
      return [];
    }
  });
  const names = [...exports, ...(code.match(GETTER) ?? []), ...inherited];
  // The compiler adds this name, and Node does not.
  const lacksFlag = isTypeScript && !text.includes("__esModule") && isLeftToNode(fileName, text, "commonjs");
  return lacksFlag ? names.filter((name) => name !== "__esModule") : names;
}

/**
 * An ES module that requires a CommonJS one and exports its names. Node would look for the names in the
 * uncompiled text, and a file that is handed to it compiled gets a `require` with no cache.
 */
export function facadeFor(fileName: string): string {
  const names = [...new Set(exportedNames(fileName))].filter((name) => !WHOLE.includes(name));
  return [
    'import { createRequire } from "node:module";',
    `const all = createRequire(import.meta.url)(${JSON.stringify(fileName)});`,
    ...WHOLE.map((name) => `export { all as "${name}" };`),
    ...names
      .map((name) => JSON.stringify(name))
      .map((name, index) => `const value${index} = all?.[${name}]; export { value${index} as ${name} };`),
  ].join("\n");
}
