// Lowers a file's guards, and hands the text to another Jest transformer.
import { createHash } from "node:crypto";
import type { Lowered } from "../transpile/lowered";
import { joinMaps, splitInlineMap, withInlineMap } from "../transpile/maps";
import type { ToolOptions } from "../transpile/tool-options";
import { cacheKeyOf, transformText, validated } from "../transpile/transform";
import { isOurs } from "../bundlers/modules";
import { UserError } from "../failures/user-error";
import { prepareWrapped, type JestOptions, type Transformed, type Transformer } from "./wrapped";

export interface WrapperOptions extends ToolOptions {
  /** As in Jest's `transform`: a name, or a name with its options. */
  transformer: string | [name: string, options?: unknown];
}

function mappedBack(result: Transformed, lowered: Lowered | undefined): Transformed {
  if (!lowered) return result;
  const { code, map: inline } = splitInlineMap(result.code);
  const later = result.map ?? inline;
  // A transformer that gives no map is taken to keep each line where it was, as Jest takes it.
  const map = later ? joinMaps(later, lowered.map) : lowered.map;
  return { ...result, code: withInlineMap({ code, map }), map };
}

export async function wrapTransformer({ transformer, ...rest }: Partial<WrapperOptions>): Promise<Transformer> {
  const [name, config = {}] = Array.isArray(transformer) ? transformer : [transformer];
  if (typeof name !== "string")
    throw new UserError(
      'loose-ends/jest-transform: name the transformer to wrap, as in { "transformer": "@swc/jest" } or { "transformer": ["babel-jest", { … }] }. [bad-option]',
    );
  const given = validated(rest);
  const { forRoot, isAsyncOnly } = await prepareWrapped(name, config);
  const wrapped = (options: JestOptions): Transformer => forRoot(options.config.rootDir);
  // Jest then adds the counters for coverage itself, with our map, so that they count the user's lines.
  const forWrapped = (options: JestOptions): JestOptions => ({
    ...options,
    instrument: false,
    transformerConfig: config,
  });
  const lower = (text: string, path: string): Lowered | undefined =>
    isOurs(path) ? transformText(text, path, given) : undefined;
  const keyOf = (text: string, path: string, options: JestOptions, theirs: string | undefined): string => {
    const ours = isOurs(path) && cacheKeyOf(text, path, given);
    return createHash("sha1")
      .update(JSON.stringify([text, path, options.configString, options.instrument, theirs, ours]))
      .digest("hex");
  };

  const steps: Transformer = {
    getCacheKey: (text, path, options) =>
      keyOf(text, path, options, wrapped(options).getCacheKey?.(text, path, forWrapped(options))),
    async getCacheKeyAsync(text, path, options) {
      const inner = wrapped(options);
      const step = inner.getCacheKeyAsync ? "getCacheKeyAsync" : "getCacheKey";
      return keyOf(text, path, options, await inner[step]?.(text, path, forWrapped(options)));
    },
    process(text, path, options) {
      const lowered = lower(text, path);
      const result = wrapped(options).process?.(lowered?.code ?? text, path, forWrapped(options));
      if (!result)
        throw new UserError(
          `loose-ends/jest-transform: "${name}" cannot compile ${path} for require(). It may serve only ES modules.`,
        );
      return mappedBack(result, lowered);
    },
    async processAsync(text, path, options) {
      const inner = wrapped(options);
      const lowered = lower(text, path);
      const result = await inner[inner.processAsync ? "processAsync" : "process"]?.(
        lowered?.code ?? text,
        path,
        forWrapped(options),
      );
      if (!result) throw new UserError(`loose-ends/jest-transform: "${name}" gave no code for ${path}.`);
      return mappedBack(result, lowered);
    },
  };
  // Jest calls `process` wherever there is one.
  return isAsyncOnly ? { ...steps, process: undefined } : steps;
}
