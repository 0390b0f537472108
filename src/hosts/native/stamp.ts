// What an incremental build keeps, in the place of the compiler's own build info. It is safe to delete or to find stale, for `tsc` too.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import type * as Sync from "typescript-7/sync";
import { PLUGIN_NAME } from "../../options/options";
import { isRecord } from "../../options/shape";
import { readJson } from "../source/files";
import { packageVersion } from "../installed/version";
import type { Native } from "./load";

/** How the build of one project ended. */
export interface Outcome {
  diagnostics: readonly Sync.Diagnostic[];
  /** Whether errors kept the outputs from being written. */
  isSkipped: boolean;
  outputs: string[];
}

function stateOf(name: string): [name: string, size: number, changed: number] {
  const { size = -1, ctimeMs = 0 } = statSync(name, { throwIfNoEntry: false }) ?? {};
  return [name, size, ctimeMs];
}

function hashOf(value: unknown): string {
  return createHash("sha1").update(JSON.stringify(value)).digest("base64");
}

/** Changes whenever the settings or a file do. Nothing if a file changed after `started`, when it may have been read already. */
export function keyOf(settings: unknown, inputs: string[], started: number): string | undefined {
  const states = inputs.map(stateOf);
  return states.some(([, , changed]) => changed > started + 1) ? undefined : hashOf([settings, states]);
}

function versionOf(native: Native): string {
  return `${PLUGIN_NAME} ${packageVersion()} on ${native.version}`;
}

export function stampFor(native: Native, key: string | undefined, outcome: Outcome): string {
  const seal = hashOf([key, outcome, outcome.outputs.map(stateOf)]);
  return JSON.stringify({ version: versionOf(native), seal, outcome });
}

/** The outcome of the last build, if its inputs are the same and its outputs are still there. */
export function readStamp(native: Native, path: string, key: string | undefined): Outcome | undefined {
  const stamp = readJson(path);
  const outcome = stamp?.outcome;
  if (
    key === undefined ||
    stamp?.version !== versionOf(native) ||
    !isRecord(outcome) ||
    !Array.isArray(outcome.outputs)
  )
    return undefined;
  // The seal shows that it is what `stampFor` was given.
  const isSealed = stamp.seal === hashOf([key, outcome, outcome.outputs.map(String).map(stateOf)]);
  return isSealed ? (outcome as unknown as Outcome) : undefined;
}
