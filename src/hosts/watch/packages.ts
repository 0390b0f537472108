// Where an install shows. To watch all of node_modules would take a watcher for each of its thousands of folders.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

function ancestorsOf(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}

/** Each node_modules that the projects in `roots` take packages from, or would after an install. */
export function packageFoldersOf(roots: string[]): string[] {
  const hasPackages = (folder: string): boolean =>
    roots.includes(folder) || ["node_modules", "package.json"].some((name) => existsSync(join(folder, name)));
  return [...new Set(roots.flatMap(ancestorsOf))].filter(hasPackages).map((folder) => join(folder, "node_modules"));
}

export function scopesIn(packageFolder: string): string[] {
  try {
    return readdirSync(packageFolder).flatMap((name) => (name.startsWith("@") ? join(packageFolder, name) : []));
  } catch {
    // Nothing is installed yet.
    return [];
  }
}

/** The packages that could give an import its types. */
export function packagesFor(specifier: string): string[] {
  const [name] = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier) ?? [];
  return name === undefined ? [] : [name, `@types/${name.replace(/^@(.*)\//, "$1__")}`];
}

/** Tools keep their caches in node_modules under a dot. So do npm, pnpm and Yarn the file that ends an install. */
export function isCache(name: string): boolean {
  return name.startsWith(".") && !/^\.(?:package-lock\.json|modules\.yaml|yarn-)/.test(name);
}
