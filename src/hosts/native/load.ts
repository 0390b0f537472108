import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import type * as Fs from "typescript-7/fs";
import type * as Sync from "typescript-7/sync";
import { asyncServerOf } from "../../syntax/internals";
import { createNativeSyntax, type NativeModules } from "../../syntax/native";
import type { TypeScript } from "../../syntax/typescript";
import { installedVersion } from "../installed/compiler";
import { messageOf, UserError } from "../failures/user-error";
import { openPipes } from "./pipes";
import { createTransport, type Transport } from "./transport";

/** The native compiler cannot be used, or stopped. The message says why. */
export class NativeFailure extends UserError {}

/** A running native compiler. */
export interface Native extends NativeModules {
  ts: TypeScript;
  api: Sync.API;
  fs: typeof Fs;
  /** The script of its `tsc` command. */
  command: string;
  /** Lets the process start on a request that will be made later, if it can work on two at once. */
  askAhead(asking: Iterator<unknown>): void;
}

export function isNative(version: string | undefined): boolean {
  return Number.parseInt(version ?? "") >= 7;
}

/** The API is young, and a later version may mean other things by the same names. */
export function isTested(version: string): boolean {
  return /^7\.1\.\d+$/.test(version);
}

const NEEDED = ["createSnapshot", "parseConfigFile", "parseCommandLine", "createSourceFile", "batch"];

/** Go's default of 100 is somewhat quicker, but gives a higher peak of memory. */
const GARBAGE_PERCENT = "50";

/** The type check takes four of Go's threads. With none to spare, each question of the rules waits for its turn. */
const MIN_THREADS = 8;

/** Nothing where the compiler's own transport must serve. */
function openTransport(load: (path: string) => unknown): Transport | undefined {
  try {
    const { command, args } = asyncServerOf(load);
    const threads = availableParallelism() < MIN_THREADS ? { GOMAXPROCS: String(MIN_THREADS) } : {};
    const pipes = openPipes(command, args, { GOGC: GARBAGE_PERCENT, ...threads, ...process.env });
    return pipes && createTransport(pipes);
  } catch {
    return undefined;
  }
}

function askAhead(transport: Transport, asking: Iterator<unknown>): void {
  const first = asking.next();
  if (first.done) return;
  // The API's generators give requests.
  const { method, params } = first.value as { method: string; params: unknown };
  transport.sendAhead(method, JSON.stringify(params));
}

interface Starting {
  /** That of the package. */
  name?: string;
  /** Whether `askAhead` is wanted. It makes trees dearer to fetch, which pays only if there is a type check to wait for. */
  overlaps?: boolean;
}

/** Loads the TypeScript that a file in `directory` would find, and starts its process. */
export function startNative(directory: string, { name = "typescript", overlaps }: Starting = {}): Native {
  const version = installedVersion(directory, name) ?? "";
  const load = createRequire(join(directory, "index.js"));
  try {
    // The types are those of the version that is tested, and what is missing from another is found below or soon after.
    const [ast, sync, fs] = ["ast", "sync", "fs"].map((it): unknown => load(`${name}/${it}`)) as [
      Native["ast"],
      Native["sync"],
      Native["fs"],
    ];
    const missing = NEEDED.find((method) => !(method in sync.API.prototype));
    if (missing) throw new Error(`it has no ${missing}`);
    const modules = { version, ast, sync };
    const [home, ts] = [dirname(load.resolve(`${name}/package.json`)), createNativeSyntax(modules)];
    const transport = overlaps && isTested(version) ? openTransport((path) => load(join(home, path))) : undefined;
    return {
      ...{ ...modules, fs, ts, command: join(home, "bin", "tsc") },
      api: new sync.API(transport ? { transport } : {}),
      askAhead: (asking) => transport && askAhead(transport, asking),
    };
  } catch (error) {
    throw new NativeFailure(
      `The API of TypeScript ${version} cannot be used: ${messageOf(error).split("\n", 1).join()}.`,
    );
  }
}

/** Runs `work`, and stops the process whatever happens. */
export function withNative<Result>(native: Native, work: () => Result): Result {
  try {
    const result = work();
    // A failure inside a rule becomes a finding, so only this tells that the process was there to the end.
    native.api.parseCommandLine([]);
    return result;
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new NativeFailure(
      `TypeScript ${native.version} stopped or failed: ${messageOf(error).split("\n", 1).join()}.`,
    );
  } finally {
    try {
      native.api.close();
    } catch {
      // It is gone already.
    }
  }
}
