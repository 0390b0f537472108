import { createRequire } from "node:module";
import { join } from "node:path";
import { isRecord } from "../options/shape";
import type { TypeScript } from "../syntax/typescript";

/** The version of a package as a file in `directory` would find it. */
export function installedVersion(directory: string, name: string): string | undefined {
  try {
    const manifest: unknown = createRequire(join(directory, "index.js"))(`${name}/package.json`);
    return isRecord(manifest) && typeof manifest.version === "string" ? manifest.version : undefined;
  } catch {
    return undefined;
  }
}

export function isSupported(version: string | undefined): boolean {
  return /^(?:5\.9|6\.\d+)\./.test(version ?? "");
}

/** The project's own compiler, or ours where that has no JavaScript API that we know, as TypeScript 7 has none. */
export function locateCompiler(directory: string): string {
  const from = isSupported(installedVersion(directory, "typescript")) ? join(directory, "index.js") : __filename;
  return createRequire(from).resolve("typescript");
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
