// The compiler of each project. Projects that have the same one share it.
import type { Backend } from "../../backend/backend";
import { createClassicBackend } from "../../backend/classic";
import { installedVersion } from "../../installed/compiler";
import { createNativeBackend } from "../../native/backend";
import { isNative, isTested, NativeFailure, startNative, withNative, type Native } from "../../native/load";
import { loadCachedCompiler, warmUpSooner } from "../warm-up";

export type BackendOf = (folder: string) => Backend;

/** Works on each project's own compiler, or on the TypeScript 6 that we bring where that cannot be relied on. */
export function withBackends<Result>(note: (text: string) => void, work: (backendOf: BackendOf) => Result): Result {
  warmUpSooner();
  const classic: BackendOf = (folder) => createClassicBackend(loadCachedCompiler(folder));
  const noteFallback = (error: unknown, folder: string): void => {
    if (!(error instanceof NativeFailure)) throw error;
    note(`${error.message} Checking with TypeScript ${loadCachedCompiler(folder).version} instead.`);
  };
  const byVersion = new Map<string, Backend>();
  const running: [Native, string][] = [];

  function start(version: string, folder: string): Backend {
    try {
      if (!isTested(version))
        throw new NativeFailure(`TypeScript ${version} has not been tested with this version of loose-ends.`);
      const native = startNative(folder);
      running.push([native, folder]);
      return createNativeBackend(native);
    } catch (error) {
      noteFallback(error, folder);
      return classic(folder);
    }
  }

  function backendOf(folder: string): Backend {
    const version = installedVersion(folder, "typescript") ?? "";
    if (!isNative(version)) return classic(folder);
    const backend = byVersion.get(version) ?? start(version, folder);
    byVersion.set(version, backend);
    return backend;
  }

  let outcome: () => Result;
  try {
    const result = work(backendOf);
    outcome = () => result;
  } catch (error) {
    outcome = () => {
      throw error;
    };
  }
  try {
    // Only now is it known which processes there are to stop, and to ask whether they lasted.
    return running.reduce(
      (inner, [native]) =>
        () =>
          withNative(native, inner),
      outcome,
    )();
  } catch (error) {
    noteFallback(error, running[0]?.[1] ?? process.cwd());
    return work(classic);
  }
}
