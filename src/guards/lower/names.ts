import type ts from "typescript";
import { scopesOf } from "../../syntax/scopes";
import type { TypeScript } from "../../syntax/typescript";
import type { Lowering } from "./lowering";

/** Names are numbered without an underscore, because `error_1` is the compiler's own pattern. */
export function createNamer(ts: TypeScript, file: ts.SourceFile): Pick<Lowering, "name" | "uniqueName"> {
  const scopes = scopesOf(ts, file);
  const given = new Set<string>();
  const lastNumbers = new Map<string, number>();
  const shared = new Map<string, string>();

  function next(base: string): string {
    for (let number = (lastNumbers.get(base) ?? 0) + 1; ; number++) {
      const name = number === 1 ? base : `${base}${number}`;
      if (scopes.isTaken(name) || given.has(name)) continue;
      lastNumbers.set(base, number);
      given.add(name);
      return name;
    }
  }

  function sharedName(base: string, index: number): string {
    // Outer blocks get the plainer names, though they are lowered later.
    if (index > 0) sharedName(base, index - 1);
    const key = `${base} ${index}`;
    const name = shared.get(key) ?? next(base);
    shared.set(key, name);
    return name;
  }

  return {
    name: (base, index = 0) => ts.factory.createIdentifier(sharedName(base, index)),
    uniqueName: (base) => ts.factory.createIdentifier(next(base)),
  };
}
