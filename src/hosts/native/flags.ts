// The command line of `tsc`.
import { isRecord } from "../../options/shape";
import { words } from "../../presets/preset";
import { UserError } from "../failures/user-error";
import type { CommandLine } from "./config";
import type { Native } from "./load";

/** These only print or delete, so the compiler's own command does them. */
const PASSED_ON = words("help h ? all version v init showConfig listFilesOnly clean");
/** The API has no way to these. */
const REFUSED = words(`dry builders checkers singleThreaded diagnostics extendedDiagnostics explainFiles traceResolution
generateTrace generateCpuProfile pprofDir locale quiet runExternalCode`);
const OF_SOLUTION = ["force", "verbose", "stopBuildOnErrors"] as const;
/** The compiler options that `-b` takes, less those above. Any other would apply to all the projects alike. */
const WITH_SOLUTION =
  words(`watch preserveWatchOutput listFiles listEmittedFiles pretty incremental declaration declarationMap
emitDeclarationOnly sourceMap inlineSourceMap noCheck deduplicatePackages noEmit assumeChangesOnlyAffectDirectDependencies
watchFile watchDirectory watchInterval fallbackPolling synchronousWatchDirectory excludeDirectories excludeFiles`);

export interface Flags extends Record<(typeof OF_SOLUTION)[number], boolean> {
  /** Whether referenced projects are built too. `fileNames` then names projects. */
  isSolution: boolean;
  parsed: CommandLine;
  /** Each option that was given, by its proper name. One that is `null` is here alone, and unsets the tsconfig's. */
  given: Record<string, unknown>;
}

function namesIn(args: string[]): string[] {
  const isSolution = /^(?:-b|--build)$/i.test(args[0] ?? "");
  const short: Record<string, string> = isSolution ? { v: "verbose", f: "force", d: "dry" } : {};
  return args.map((it) => /^--?(.+)/.exec(it)?.[1]?.toLowerCase() ?? "").map((name) => short[name] ?? name);
}

export function isPassedOn(args: string[]): boolean {
  return PASSED_ON.some((name) => namesIn(args).includes(name.toLowerCase()));
}

/** Refuses by name what would otherwise be ignored, on the command line or in a tsconfig. */
export function refuseUnsupported(isSet: (name: string) => boolean): void {
  const name = REFUSED.find(isSet);
  if (name)
    throw new UserError(
      `--${name} cannot work through the API of TypeScript 7. Leave it out, or run tsc --noEmit with it.`,
    );
}

/** The first option given that `tsc -b` does not take. The API parses a command line only as that of one project. */
export function misfitOfSolution({ given }: Flags): string | undefined {
  return Object.keys(given).find((name) => !WITH_SOLUTION.includes(name));
}

export function parseFlags({ api }: Native, args: string[]): Flags {
  const names = namesIn(args);
  refuseUnsupported((name) => names.includes(name.toLowerCase()));
  const isSolution = ["b", "build"].includes(names[0] ?? "");
  const own = isSolution ? ["b", "build", ...OF_SOLUTION.map((name) => name.toLowerCase())] : [];
  const isOwn = (index: number): boolean => own.includes(names[index] ?? "");
  const has = (name: string): boolean =>
    isSolution && names.some((it, index) => it === name.toLowerCase() && args[index + 1] !== "false");
  const rest = args.filter((it, index) => !isOwn(index) && !(isOwn(index - 1) && ["true", "false"].includes(it)));
  const parsed = api.parseCommandLine(rest);
  return {
    isSolution,
    force: has("force"),
    verbose: has("verbose"),
    stopBuildOnErrors: has("stopBuildOnErrors"),
    parsed,
    given: isRecord(parsed.raw) ? parsed.raw : {},
  };
}
