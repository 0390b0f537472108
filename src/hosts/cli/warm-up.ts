import { setFlagsFromString } from "node:v8";

/**
 * A check ends before Node 20 has optimised most of the compiler. With a smaller budget for inlining, each function
 * is ready sooner. Later Nodes gain nothing from it, so the flag is given only to the V8 that is known to have it.
 */
export function warmUpSooner(): void {
  const { v8, bun, deno } = process.versions;
  if (v8.startsWith("11.3.") && !(bun ?? deno)) setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}
