import Module from "node:module";
import { setFlagsFromString } from "node:v8";
import type { TypeScript } from "../../syntax/typescript";
import { requireWithCodeCache } from "../installed/code-cache";
import { loadCompiler } from "../installed/compiler";

/**
 * A command ends before Node 20 has optimised most of what it runs. With a smaller budget for inlining, each function
 * is ready sooner. Later Nodes gain nothing from it, so the flag is given only to the V8 that is known to have it.
 */
export function warmUpSooner(): void {
  const { v8, bun, deno } = process.versions;
  if (v8.startsWith("11.3.") && !(bun ?? deno)) setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}

/** Newer Nodes keep the compiled form of the compiler by themselves, which the command has them do. */
export function loadCachedCompiler(folder: string): TypeScript {
  return "enableCompileCache" in Module ? loadCompiler(folder) : loadCompiler(folder, requireWithCodeCache);
}
