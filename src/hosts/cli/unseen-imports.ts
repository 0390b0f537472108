// The imports without types that cost findings, and what to do about each.
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import type ts from "typescript";
import type { Project } from "../../context";
import { isRecord } from "../../options/shape";
import { PRESETS } from "../../presets/list";
import type { Preset } from "../../presets/preset";
import type { Finding } from "../../reports/finding";
import { unseenIn } from "../../rules/unseen-code";
import { silence } from "../../silencing/silence";
import { isGenerated } from "../../syntax/generated";
import { commandToGet, installedFolder, packageManagerOf, packageOfSpecifier } from "../installed/package-manager";
import type { Workspace } from "./doctor/workspaces";
import { shortPath } from "./locate";
import type { Siblings } from "./siblings";

/** What people import, where the preset speaks of a package behind it. */
const FRONTS =
  /^(?:playwright|@playwright\/test|@supabase\/(?:supabase-js|ssr)|@sentry\/(?:node|browser|react|nextjs|vue))$/;
/** The packages with a preset that bring no types of their own. */
const TYPED_APART = ["pg", "luxon", "big.js", "react"];
/** The modules that the platform provides, so that only their types are installed. */
const PROVIDED = ["node", "vscode"];

function hasPreset(name: string): boolean {
  // A preset that has only hooks knows them by their imports, and needs no types.
  const needsTypes = ({ packages, certain, likely }: Preset): boolean =>
    packages.includes(name) && !!(certain ?? likely);
  return FRONTS.test(name) || Object.values(PRESETS).some(needsTypes);
}

function wayToSibling(folder: string, name: string, sibling: Workspace): string {
  const { name: manager } = packageManagerOf(folder);
  const { scripts } = sibling.manifest;
  const place = shortPath(sibling.folder) || ".";
  const install = installedFolder(folder, name) ? [] : [`\`${manager} install\``];
  const build = isRecord(scripts) && scripts.build ? [`\`${manager} run build\` in ${place}`] : [];
  return build.length > 0
    ? `Run ${[...install, ...build].join(", and then ")}.`
    : `${install.map((it) => `Run ${it}. `).join("")}Build the package in ${place}, or point the "types" of ${shortPath(join(sibling.folder, "package.json"))} at its source.`;
}

function wayToPackage(folder: string, name: string): string {
  const types = `@types/${name}`;
  const needed = PROVIDED.includes(name) ? [types] : TYPED_APART.includes(name) ? [name, types] : [name];
  const missing = needed.filter((it) => !installedFolder(folder, it));
  // A package that is not listed may be wanted when the program runs, so only types are ever added for development.
  const added = missing.filter((it) => it === types);
  if (missing.length > 0) {
    const command = commandToGet(folder, added);
    const isListed = missing.every((it) => it === types || commandToGet(folder, [it]) === commandToGet(folder, []));
    return isListed ? `Run \`${command}\`.` : `Add "${name}" to the dependencies, and run \`${command}\`.`;
  }
  if (name === "node") return `Add "node" to the "types" of the tsconfig.`;
  if (name === "@prisma/client") return `Run \`${packageManagerOf(folder).exec} prisma generate\`.`;
  return `It is installed, so check the path of the import, and the "moduleResolution" of the tsconfig.`;
}

/** One finding for each package, at its first import. */
export function unseenImports(project: Project, unresolved: ts.StringLiteralLike[], siblings: Siblings): Finding[] {
  const seen = new Set<string>();
  return unresolved.flatMap((specifier) => {
    const file = specifier.getSourceFile();
    const name = isBuiltin(specifier.text) ? "node" : packageOfSpecifier(specifier.text);
    const sibling = siblings.get(name);
    if (seen.has(name) || !(sibling ?? hasPreset(name)) || isGenerated(file)) return [];
    seen.add(name);
    const folder = dirname(file.fileName);
    const findings = unseenIn(project.options, file.fileName, {
      start: specifier.getStart(),
      end: specifier.end,
      message: sibling
        ? `Neither types nor source were found for "${specifier.text}" of this workspace, so its use is not checked.`
        : `No types were found for "${specifier.text}", so its use is not checked.`,
      remedy: sibling ? wayToSibling(folder, name, sibling) : wayToPackage(folder, name),
    });
    return silence(project.ts, file, findings, {
      ran: () => false,
      isComplete: false,
      offersIgnores: false,
      asBadTag: () => [],
    }).kept;
  });
}
