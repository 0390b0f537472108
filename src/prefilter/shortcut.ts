import type { ProgramContext } from "../context";

/**
 * A quick test that stands in front of a slower question. It gives false only where that question would find
 * nothing, so that findings are the same without it. The tests run every case both ways.
 */
export function shortcut<Given extends unknown[]>(
  mayFind: (context: ProgramContext, ...given: Given) => boolean | undefined,
): (context: ProgramContext, ...given: Given) => boolean {
  return (context, ...given) => context.shortcuts === "none" || !!mayFind(context, ...given);
}
