import { resolve } from "node:path";

const CONFIG_DIR = /^\$\{configDir\}\/?/;

/** Where the paths of a settings file start: its own folder, or for `${configDir}` that of the project's tsconfig. */
export interface Bases {
  holder: string;
  project: string;
}

function split(path: string, { holder, project }: Bases): [base: string, rest: string] {
  const slashed = path.replaceAll("\\", "/");
  return [CONFIG_DIR.test(slashed) ? project : holder, slashed.replace(CONFIG_DIR, "")];
}

export function fullPathOf(path: string, bases: Bases): string {
  return resolve(...split(path, bases));
}

function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

function withoutBraces(glob: string): string[] {
  const [, before, choices, after] = /^(.*?)(?<!\$)\{([^{}]*,[^{}]*)\}(.*)$/.exec(glob) ?? [];
  return choices?.split(",").flatMap((choice) => withoutBraces(`${before ?? ""}${choice}${after ?? ""}`)) ?? [glob];
}

/** Brackets and parentheses stand for themselves, as routers name folders with them. A folder covers all that is in it. */
function sourceOf(glob: string, bases: Bases): string {
  const [base, rest] = split(glob, bases);
  const parts = rest.split("/");
  const firstWild = parts.findIndex((part) => /[*?]/.test(part));
  const wild = firstWild < 0 ? [] : parts.splice(firstWild).filter((part) => part !== "");
  const start = escaped(resolve(base, parts.join("/")).replaceAll("\\", "/").replace(/\/$/, ""));
  const steps = wild.map((part) =>
    part === "**"
      ? "(?:/[^/]+)*"
      : `/${escaped(part)
          .replace(/(?:\\\*)+/g, "[^/]*")
          .replaceAll("\\?", "[^/]")}`,
  );
  // Editors spell a drive's letter in either case.
  return `${start.replace(/^[a-z](?=:)/i, (it) => `[${it.toLowerCase()}${it.toUpperCase()}]`)}${steps.join("")}(?:/|$)`;
}

/** The source of a regular expression for the full paths that the globs match. One with a `!` takes back what those before it matched. */
export function patternOf(globs: readonly string[], bases: Bases): string {
  const source = globs
    .flatMap(withoutBraces)
    .reduce(
      (sum, glob) =>
        glob.startsWith("!") ? `(?!${sourceOf(glob.slice(1), bases)})(?:${sum})` : `${sum}|${sourceOf(glob, bases)}`,
      "(?!)",
    );
  return `^(?:${source})`;
}
