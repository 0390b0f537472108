import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { TypeScript } from "../../syntax/typescript";
import { readJson } from "../source/files";

/** The file of a package, or of a part of one, that a file in `directory` would get. */
function resolveFrom(directory: string, specifier: string): string | undefined {
  const { resolve } = createRequire(join(directory, "index.js"));
  try {
    return resolve(specifier);
  } catch {
    // Node also gives up where a package does not export the part, or where it cannot read the project's own manifest.
    const path = (resolve.paths(specifier) ?? []).map((folder) => join(folder, specifier)).find(existsSync);
    return path && createRequire(__filename).resolve(path);
  }
}

/** The version of a package as a file in `directory` would find it. */
export function installedVersion(directory: string, name: string): string | undefined {
  const path = resolveFrom(directory, `${name}/package.json`);
  const version = path && readJson(path)?.version;
  return typeof version === "string" ? version : undefined;
}

export function isSupported(version: string | undefined): boolean {
  return /^(?:5\.9|6\.\d+)\./.test(version ?? "");
}

/** The project's own compiler, or ours where that has no JavaScript API that we know, as TypeScript 7 has none. */
export function locateCompiler(directory: string): string {
  const isUsable = isSupported(installedVersion(directory, "typescript"));
  return (
    (isUsable ? resolveFrom(directory, "typescript") : undefined) ?? createRequire(__filename).resolve("typescript")
  );
}

export function loadCompiler(
  directory: string,
  load: (path: string) => unknown = createRequire(__filename),
): TypeScript {
  // Either is a version whose API these types describe.
  return load(locateCompiler(directory)) as TypeScript;
}

const quickCopies = new WeakMap<TypeScript, TypeScript>();

/** The compiler exports each function through a getter, which costs more than most of the tests that we call it for. */
export function withoutGetters(ts: TypeScript): TypeScript {
  const copyOnRead: ProxyHandler<TypeScript> = {
    get(target, key, copy: object): unknown {
      const value: unknown = Reflect.get(target, key);
      Object.defineProperty(copy, key, { value });
      return value;
    },
  };
  // What inherits from the compiler has all that it has.
  const copy = quickCopies.get(ts) ?? (Object.create(new Proxy(ts, copyOnRead)) as TypeScript);
  quickCopies.set(ts, copy);
  return copy;
}
