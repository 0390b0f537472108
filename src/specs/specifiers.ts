import type ts from "typescript";
import type { ProgramContext } from "../context";
import type { Specifier } from "../options/specifier";
import { nameOf } from "../syntax/expressions";
import { containerOf } from "../syntax/holders";
import { append, firstDefined } from "../syntax/memo";
import type { TypeScript } from "../syntax/typescript";
import { comesFrom } from "./origins";

function matchesQualifiers(ts: TypeScript, qualifiers: string[], declaration: ts.Node): boolean {
  const container = containerOf(ts, declaration);
  // A member is never matched by its bare name.
  if (container && qualifiers.length === 0) return false;
  const outer = container ? [nameOf(ts, container)] : [];
  ts.findAncestor(declaration.parent, (node) => ts.isModuleDeclaration(node) && !outer.push(node.name.text));
  return qualifiers.toReversed().every((qualifier, index) => {
    const name = outer[index];
    if (qualifier.endsWith("*")) return index < outer.length && (name ?? "").startsWith(qualifier.slice(0, -1));
    // The static side of a built-in class is declared as `ObjectConstructor`.
    return name === qualifier || name === `${qualifier}Constructor`;
  });
}

type ByLastName<Entry> = Map<string, { entry: Entry; qualifiers: string[] }[]>;

const tables = new WeakMap<readonly Specifier[], ByLastName<Specifier>>();

export function byLastNameOf<Entry extends Specifier>(entries: readonly Entry[]): ByLastName<Entry> {
  // The table for a list holds the entries of that list.
  let table = tables.get(entries) as ByLastName<Entry> | undefined;
  if (table) return table;
  table = new Map();
  tables.set(entries, table);
  for (const entry of entries)
    for (const name of [entry.name ?? []].flat()) {
      const qualifiers = name.split(".");
      append(table, qualifiers.pop() ?? "", { entry, qualifiers });
    }
  return table;
}

const patterns = new WeakMap<readonly Specifier[], string[]>();

/** The last names that are a prefix and a `*`. */
function patternsOf(entries: readonly Specifier[]): string[] {
  const found = patterns.get(entries) ?? [...byLastNameOf(entries).keys()].filter((key) => /.\*$/.test(key));
  patterns.set(entries, found);
  return found;
}

/** The entry that names `declaration`; one with its very name before one with a `*`. */
export function entryNaming<Entry extends Specifier>(
  context: ProgramContext,
  entries: readonly Entry[],
  declaration: ts.Node,
  prefix = "",
): Entry | undefined {
  const { ts } = context;
  const name = entries.length > 0 && !ts.isSourceFile(declaration) ? nameOf(ts, declaration) : undefined;
  if (name === undefined) return undefined;
  const find = (key: string): Entry | undefined =>
    byLastNameOf(entries)
      .get(key)
      ?.find(
        ({ entry, qualifiers }) =>
          matchesQualifiers(ts, qualifiers, declaration) && comesFrom(context, entry, declaration),
      )?.entry;
  const isMethod =
    ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration) || ts.isFunctionDeclaration(declaration);
  if (prefix) return find(prefix + name);
  const pattern = firstDefined(patternsOf(entries), (it) => (name.startsWith(it.slice(0, -1)) ? find(it) : undefined));
  return find(name) ?? pattern ?? (isMethod ? find("*") : undefined);
}

/** False when no entry ends in this name, or in a pattern that may cover it. */
export function mayBeNamedBy(entries: readonly Specifier[], name: string): boolean {
  const table = byLastNameOf(entries);
  return table.has(name) || table.has("*") || patternsOf(entries).some((it) => name.startsWith(it.slice(0, -1)));
}

/** The entry without a name that covers `declaration`. */
export function entryCovering<Entry extends Specifier>(
  context: ProgramContext,
  entries: readonly Entry[],
  declaration: ts.Node,
): Entry | undefined {
  return entries.find((entry) => entry.name === undefined && comesFrom(context, entry, declaration));
}
