// The options of one file, where `overrides` and `exclude` make them differ from the project's.
import { memoize } from "../syntax/memo";
import type { Options } from "./options";

const compiled = memoize((source: string) => new RegExp(source));
const variants = new WeakMap<Options, Map<string, Options>>();

/** `fileName` is a full path. Files that are matched alike share one object, and what is remembered of it. */
export function optionsOfFile(options: Options, fileName: string): Options {
  const { overrides, exclude } = options;
  if (overrides.length === 0 && exclude === undefined) return options;
  const matches = (files: string): boolean => !!compiled(files)?.test(fileName.replaceAll("\\", "/"));
  const isExcluded = exclude !== undefined && matches(exclude);
  const applying = overrides.filter(({ files }) => matches(files));
  const key = [isExcluded, ...applying.map((it) => overrides.indexOf(it))].join();
  const known = variants.get(options) ?? new Map<string, Options>();
  const own =
    known.get(key) ??
    applying.reduce<Options>(
      (sum, { rules, inferred = sum.inferred }) => ({ ...sum, inferred, rules: { ...sum.rules, ...rules } }),
      { ...options, overrides: [], exclude: undefined, isExcluded },
    );
  variants.set(options, known.set(key, own));
  return own;
}

/** Whether some file may get an inferred finding. */
export function infersAnywhere({ inferred, overrides }: Options): boolean {
  return inferred !== "off" || overrides.some((it) => (it.inferred ?? "off") !== "off");
}

/** Whether `rules` names the rule, for the project or in an override that matches the file. */
export function namesRule(options: Options, fileName: string, rule: string): boolean {
  return rule in optionsOfFile(options, fileName).rules;
}
