import type { ProgramContext } from "../context";
import type { Checking } from "../types/checking";

/**
 * A quick test that stands in front of a slower question. It gives false only where that question would find
 * nothing, so that findings are the same without it. The tests run every case both ways.
 */
export function shortcut<Given extends unknown[]>(
  mayFind: (context: ProgramContext, ...given: Given) => boolean | undefined,
): (context: ProgramContext, ...given: Given) => boolean {
  return (context, ...given) => context.shortcuts === "none" || !!mayFind(context, ...given);
}

/** The same for a quick way to a yes: `isSure` is not run without shortcuts, and the slower question is then asked. */
export function quickly({ shortcuts }: Checking, isSure: () => boolean): boolean {
  return shortcuts !== "none" && isSure();
}
