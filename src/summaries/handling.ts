// What some code does with a value that it is given, as plain data.
import type { Path } from "../syntax/places";

export interface Handling {
  /** `always` says that a finisher has returned whenever the code has. */
  releases: "never" | "maybe" | "always";
  /** Whether it may put the value where it cannot be followed. */
  letsOut: boolean;
  /** Where its result may have the value. */
  returnsAt?: Path | undefined;
  /** For a constructor: where its object has the value. */
  keptAt?: Path | undefined;
  /** Whether it takes more than a mark promises to see that the value goes no further. */
  isGuess?: boolean | undefined;
}

export const ONLY_BORROWS: Handling = { releases: "never", letsOut: false };
export const LETS_OUT: Handling = { releases: "never", letsOut: true };

/** The one path that all give; `false` if they differ. */
function agreed(paths: (Path | undefined)[]): Path | undefined | false {
  const [first, ...others] = paths.filter((it) => !!it);
  return others.every((it) => it.join() === first?.join()) && first;
}

/** What code does that does all of `parts`. */
export function joinHandlings(parts: readonly Handling[]): Handling {
  const releases = (["always", "maybe"] as const).find((how) => parts.some((it) => it.releases === how)) ?? "never";
  const returnsAt = agreed(parts.map((it) => it.returnsAt));
  const keptAt = agreed(parts.map((it) => it.keptAt));
  return {
    releases,
    letsOut: returnsAt === false || keptAt === false || parts.some((it) => it.letsOut),
    keptAt: keptAt || undefined,
    returnsAt: returnsAt || undefined,
    isGuess: parts.some((it) => it.isGuess),
  };
}

/** Whether the value may be anywhere but with the caller afterwards. */
export function mayPassOn(handling: Handling): boolean {
  return handling.letsOut || !!handling.returnsAt || !!handling.keptAt;
}

export function mayEnd(handling: Handling): boolean {
  return handling.releases !== "never" || mayPassOn(handling);
}

/** What holds for each of some functions that call each other. */
export function handlingOfCircle(members: readonly Handling[]): Handling {
  const all = joinHandlings(members);
  return { releases: all.releases === "never" ? "never" : "maybe", letsOut: mayPassOn(all), isGuess: all.isGuess };
}
