import type ts from "typescript";
import { directEvalsOf, scopesOf } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";

export interface Namer {
  /** A name that the file does not use. The same `base` and `index` give the same name. */
  name(base: string, index?: number): string;
  /** A name that the file does not use. The same `node` gives the same name. */
  nameFor(node: ts.Node, base: string): string;
  /** A name that the file does not use, and that no other call gives. */
  uniqueName(base: string): string;
}

/** Names are numbered without an underscore, because `error_1` is the compiler's own pattern. */
export function createNamer(ts: TypeScript, file: ts.SourceFile): Namer {
  const scopes = scopesOf(ts, file);
  const given = new Set<string>();
  const lastNumbers = new Map<string, number>();
  const shared = new Map<string | ts.Node, string>();
  // The code of an `eval` may name a global that the file spells nowhere, such as `error`.
  const suffix = directEvalsOf(ts, file).length > 0 ? "$guard" : "";

  function uniqueName(base: string): string {
    for (let number = (lastNumbers.get(base) ?? 0) + 1; ; number++) {
      const name = `${base}${number === 1 ? "" : number}${suffix}`;
      if (scopes.isTaken(name) || given.has(name)) continue;
      lastNumbers.set(base, number);
      given.add(name);
      return name;
    }
  }

  function name(base: string, index = 0): string {
    // Outer blocks get the plainer names, whichever is lowered first.
    if (index > 0) name(base, index - 1);
    const key = `${base} ${index}`;
    const found = shared.get(key) ?? uniqueName(base);
    shared.set(key, found);
    return found;
  }

  function nameFor(node: ts.Node, base: string): string {
    const found = shared.get(node) ?? uniqueName(base);
    shared.set(node, found);
    return found;
  }

  return { name, nameFor, uniqueName };
}
