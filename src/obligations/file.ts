import type ts from "typescript";
import type { ProgramContext } from "../context";
import { lazy, memoize } from "../syntax/memo";
import { findLeak, type Leak } from "./checks/leaks";
import { isOwed } from "./checks/owed";
import { createTrails, obligationAt, type Obligation } from "./obligation";
import { loansIn, startsIn } from "./starts/find";
import type { Start } from "./starts/start";

/** The obligations of one file, and their leaks, shared by the rules that need them. */
export interface FileObligations {
  starts(): Start[];
  /** Every value that is followed through its function, owed or not, and each parameter of a marked type. */
  followed(): Obligation[];
  owed(): Obligation[];
  /** A path that loses the value by what is written. */
  writtenLeakOf(obligation: Obligation): Leak | undefined;
}

export function obligationsIn(context: ProgramContext, file: ts.SourceFile): FileObligations {
  const trails = createTrails();
  const traced = (list: readonly Start[]): Obligation[] =>
    list.flatMap((it) => obligationAt(context, trails, it) ?? []);
  const starts = lazy(() => startsIn(context, file));
  const started = lazy(() => traced(starts()));
  return {
    starts,
    followed: lazy(() => [...started(), ...traced(loansIn(context, file, starts()))]),
    owed: lazy(() => started().filter((it) => isOwed(context, it))),
    writtenLeakOf: memoize((it: Obligation) =>
      findLeak(context, it, { unwinding: false, throws: it.value.protocol.onlyWorkThrows ? "work" : "possible" }),
    ),
  };
}
