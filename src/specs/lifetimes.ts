// What options, tags and presets say of lifetimes, and of what is started in them.
import type ts from "typescript";
import { oncePerMarkIndex, type ProgramContext } from "../context";
import { infersAnywhere } from "../options/file-options";
import { AUTO } from "../options/options";
import type { LifetimeMarking, Specifier } from "../options/specifier";
import { PRESET_NAMES, PRESETS, STRICT } from "../presets/list";
import { words } from "../presets/preset";
import { calleeOf, isAccess, lastNameOf, type Invocation } from "../syntax/expressions";
import { firstDefined } from "../syntax/memo";
import { placeAt, splitReference } from "../syntax/places";
import type { TagName } from "../syntax/tag-names";
import type { TypeScript } from "../syntax/typescript";
import { declarationsAt, findInherited } from "../types/symbols";
import { taggedLifetimes, taggedStops } from "./lifetime-tags";
import { ANY_NAME } from "./protocols";
import { byLastNameOf, entryNaming } from "./specifiers";

type Written<Key extends keyof LifetimeMarking> = NonNullable<LifetimeMarking[Key]>[number];

/** `isAuthored` is for one of the options or of a tag, and `tag` for the latter. */
type Sourced<Entry> = Entry & { source: string; isAuthored?: boolean; tag?: TagName };
type Lists = { [Key in keyof LifetimeMarking]-?: Sourced<Written<Key>>[] };
export type StopEntry = Lists["mustStop"][number];
export type LifetimeEntry = Lists["lifetimes"][number];

/** An import shows a preset's entries, so under `auto` they hold even where a package's types are not installed. */
export const lifetimeEntriesIn = oncePerMarkIndex((context: ProgramContext): Lists => {
  const { options } = context;
  const isAutomatic = options.presets.includes(AUTO) && infersAnywhere(options);
  const presets = PRESET_NAMES.filter((name) => isAutomatic || options.presets.includes(name));
  const all = <Key extends keyof Lists>(key: Key, tagged: Sourced<Written<Key>>[]): Sourced<Written<Key>>[] => {
    const entriesOf = (marking: LifetimeMarking | undefined, source: string): Sourced<Written<Key>>[] =>
      (marking?.[key] ?? []).map((entry) => ({ ...entry, source }));
    return [
      ...[...entriesOf(options, `the "${key}" option`), ...tagged].map((entry) => ({ ...entry, isAuthored: true })),
      ...presets.flatMap((name) => entriesOf(PRESETS[name], `the "${name}" preset`)),
    ];
  };
  return {
    lifetimes: all("lifetimes", taggedLifetimes(context)),
    mustStop: all("mustStop", taggedStops(context)),
    streams: all("streams", []),
  };
});

export function isStrict({ options }: ProgramContext): boolean {
  return options.presets.includes(STRICT);
}

const GLOBAL_OBJECTS = words("window globalThis self global");

/** Whether `reference` is a global, by its bare name or as a member of `window`. */
export function isGlobal(ts: TypeScript, reference: ts.Expression): boolean {
  const { first, path } = splitReference(ts, reference);
  return ts.isIdentifier(first) && !placeAt(ts, first) && path.length <= Number(GLOBAL_OBJECTS.includes(first.text));
}

/** The module that a name, or a member of a namespace, is imported from, and its name there. */
function importOf(ts: TypeScript, reference: ts.Expression): { module: string; name: string } | undefined {
  const { root, path: [member, deeper] = [] } = placeAt(ts, reference) ?? {};
  const declaration = root && root !== "this" && deeper === undefined ? root.name.parent : undefined;
  const module = declaration && ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
  if (!declaration || !module || !ts.isStringLiteral(module)) return undefined;
  const name = ts.isImportSpecifier(declaration)
    ? !member && (declaration.propertyName ?? declaration.name).text
    : member;
  return name ? { module: module.text, name } : undefined;
}

/** Whether an entry may end in `name`. */
export function mayName(entries: readonly Specifier[], name: string | undefined): boolean {
  return name !== undefined && byLastNameOf(entries).has(name);
}

/** The entry that names what `reference` stands for. Its import mostly shows that, and else its declaration does. */
export function entryAt<Entry extends Sourced<Specifier>>(
  context: ProgramContext,
  entries: readonly Entry[],
  reference: ts.Expression,
  prefix = "",
): Entry | undefined {
  const { ts } = context;
  const imported = importOf(ts, reference);
  const candidates = byLastNameOf(entries).get(prefix + (imported?.name ?? lastNameOf(ts, reference) ?? "")) ?? [];
  if (candidates.length === 0) return undefined;
  const isMember = isAccess(ts, reference) && !imported;
  const isPlainly = ({ from, package: name }: Entry, qualifiers: string[]): boolean => {
    if (from === "any")
      return qualifiers.length === 0
        ? !isMember || isGlobal(ts, reference)
        : qualifiers.join() === ANY_NAME && isMember;
    // Svelte's `$effect.pre` is a member of a global, whose types may not be installed.
    if (qualifiers.length > 0)
      return (
        from === "package" &&
        isComponentFile(reference.getSourceFile()) &&
        isAccess(ts, reference) &&
        isGlobal(ts, reference.expression) &&
        lastNameOf(ts, reference.expression) === qualifiers.join(".")
      );
    if (from === "lib") return isGlobal(ts, reference);
    // A framework's compiler may import its hooks for a component.
    if (!imported) return from === "package" && isGlobal(ts, reference) && isComponentFile(reference.getSourceFile());
    return from === "package" && `${imported.module}/`.startsWith(`${name ?? ""}/`);
  };
  const declared = (it: ts.Node): Entry | undefined => entryNaming(context, entries, it, prefix);
  const plain = candidates.find(({ entry, qualifiers }) => isPlainly(entry, qualifiers))?.entry;
  // What an author says of one `on` comes before what a preset says of all.
  if (plain && (plain.isAuthored || !candidates[0]?.entry.isAuthored)) return plain;
  return firstDefined(declarationsAt(context, reference), (it) => findInherited(context, it, declared)) ?? plain;
}

export function entryCalledBy<Entry extends Sourced<Specifier>>(
  context: ProgramContext,
  entries: readonly Entry[],
  call: Invocation,
): Entry | undefined {
  return entryAt(context, entries, calleeOf(context.ts, call), context.ts.isNewExpression(call) ? "new " : "");
}

/** Whether it holds the scripts of a Vue or Svelte component. */
export function isComponentFile({ fileName }: ts.SourceFile): boolean {
  return /\.(?:vue|svelte)(?:\.[jt]sx?)?$/.test(fileName);
}
