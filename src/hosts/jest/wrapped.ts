// Finds and creates the Jest transformer that ours wraps.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isRecord } from "../../options/shape";
import { UserError } from "../failures/user-error";

export interface JestOptions {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
  transformerConfig: unknown;
}

export interface Transformed {
  code: string;
  map?: object | string | null;
}

type Step<Result> = (text: string, path: string, options: JestOptions) => Result;

export interface Transformer {
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
  process?: Step<Transformed>;
  processAsync?: Step<Promise<Transformed>>;
}

interface Wrapped {
  forRoot(rootDir: string): Transformer;
  isAsyncOnly: boolean;
}

/** As Jest finds it. `babel-jest` comes with Jest, and may be installed only beside that. */
function find(name: string, rootDir: string): string | undefined {
  for (const from of [join(rootDir, "index.js"), process.argv[1] ?? __filename])
    try {
      return createRequire(from).resolve(name.replace("<rootDir>", rootDir));
    } catch {
      // The next place may have it.
    }
  return undefined;
}

function create(exported: unknown, config: unknown): unknown {
  const main = isRecord(exported) && exported.default ? exported.default : exported;
  const factory: unknown = Reflect.get(Object(main), "createTransformer");
  return typeof factory === "function" ? Reflect.apply(factory, main, [config]) : main;
}

function isTransformer(value: unknown): value is Transformer {
  return isRecord(value) && typeof (value.process ?? value.processAsync) === "function";
}

/**
 * Gives the transformer for a project's `rootDir`. Jest tells us that only with the first file, when we can no longer
 * wait, so the one that the working directory leads to is created ahead.
 */
export async function prepareWrapped(name: string, config: unknown): Promise<Wrapped> {
  const byPath = new Map<string, unknown>();
  const likely = find(name, process.cwd());
  if (likely) byPath.set(likely, await create(await loadModule(likely), config));
  const byRoot = new Map<string, Transformer>();
  const forRoot = (rootDir: string): Transformer => {
    const known = byRoot.get(rootDir);
    if (known) return known;
    const path = find(name, rootDir);
    if (!path)
      throw new UserError(
        `loose-ends/jest-transform: cannot find the transformer "${name}" from ${rootDir}. Install it.`,
      );
    const made = byPath.get(path) ?? create(createRequire(path)(path), config);
    if (made instanceof Promise)
      throw new UserError(
        `loose-ends/jest-transform: "${name}" is created asynchronously, so name it by its absolute path.`,
      );
    if (!isTransformer(made)) throw new UserError(`loose-ends/jest-transform: "${name}" is not a Jest transformer.`);
    byRoot.set(rootDir, made);
    return made;
  };
  return { forRoot, isAsyncOnly: [...byPath.values()].some((it) => isTransformer(it) && !it.process) };
}

async function loadModule(path: string): Promise<unknown> {
  try {
    return createRequire(path)(path);
  } catch (error) {
    if (!isRecord(error) || !/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test(String(error.code))) throw error;
    return import(pathToFileURL(path).href);
  }
}
