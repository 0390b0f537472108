import { runLoader, type LoaderContext } from "../hosts/bundlers/webpack";

/** Compiles scope guards in Turbopack, and in any other tool that takes a webpack loader. */
function looseEnds(this: LoaderContext, content: string | Uint8Array, map?: object | string): void {
  runLoader(this, content, map);
}

// A `.ts` file may also be a video, whose bytes must come through as they are.
Object.assign(looseEnds, { raw: true });

export = looseEnds;
