import { dirname, resolve } from "node:path";
import { installedVersion, isSupported } from "../installed/compiler";
import { buildNatively } from "../native/build";
import { isNative } from "../native/load";
import { buildInProcess } from "../tspc/command";
import { UserError } from "../failures/user-error";
import { warmUpSooner } from "./warm-up";

/** The folder of the project that the flags name, whose TypeScript may differ from that of the current folder. */
function folderOf(args: string[]): string {
  const index = args.findIndex((it) => /^(?:-p|--project)$/i.test(it));
  const named = index < 0 ? undefined : args[index + 1];
  return resolve(named?.endsWith(".json") ? dirname(named) : (named ?? "."));
}

/** Takes the flags of `tsc`, and does what it does with guards and findings, on the project's own TypeScript. */
export function build(args: string[]): number {
  const folder = folderOf(args);
  const version = installedVersion(folder, "typescript");
  if (version?.startsWith("7.0."))
    throw new UserError(`TypeScript ${version} has no API to build through. Install 7.1 or later.`);
  if (isNative(version)) {
    warmUpSooner();
    return buildNatively(folder, args);
  }
  if (version !== undefined && !isSupported(version))
    throw new UserError(`TypeScript ${version} is not supported. Install 5.9 or later.`);
  buildInProcess(folder, args);
  return 0;
}
