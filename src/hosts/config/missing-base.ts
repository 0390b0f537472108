import { dirname } from "node:path";
import { commandToGet, installedFolder, packageManagerOf, packageOfSpecifier } from "../installed/package-manager";

const FILE_NOT_FOUND = [5083, 6053];
/** The frameworks that write the tsconfig which a project extends, by the folder that they write it to. */
const GENERATORS = { ".svelte-kit": "svelte-kit sync", ".nuxt": "nuxt prepare", ".wxt": "wxt prepare" };

function wayOut(folder: string, base: string): string {
  const [, generator] = Object.entries(GENERATORS).find(([name]) => base.split("/").includes(name)) ?? [];
  if (generator) return `That file is generated. Run \`${packageManagerOf(folder).exec} ${generator}\`.`;
  const isPath = /^(?:\.\.?\/|\/|\w:)/.test(base);
  const inPackage = isPath ? /.*\bnode_modules\/(.+)/.exec(base)?.[1] : base;
  const name = inPackage && packageOfSpecifier(inPackage);
  return name && !installedFolder(folder, name)
    ? `It extends a file of "${name}", which is not installed. Run \`${commandToGet(folder, [name])}\`.`
    : `Correct the path in "extends", or create that file.`;
}

/** A line on what to do for each base of the tsconfig at `path` that the compiler did not find. */
export function waysToBases(path: string, errors: readonly { code: number; text: string }[]): string {
  const bases = errors.flatMap(({ code, text }) => (FILE_NOT_FOUND.includes(code) && /'(.+)'/.exec(text)?.[1]) || []);
  return [...new Set(bases.filter((base) => base !== path).map((base) => `\n${wayOut(dirname(path), base)}`))].join("");
}
