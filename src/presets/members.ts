import type { Specifier } from "../options/specifier";

/** `members("A B", "x y")` gives `A.x`, `A.y`, `B.x` and `B.y`. */
export function members(types: string, names: string): string[] {
  return words(types).flatMap((type) => words(names).map((name) => `${type}.${name}`));
}

export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

export function from(name: string): Pick<Specifier, "from" | "package"> {
  return { from: "package", package: name };
}
