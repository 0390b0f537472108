import { wrapTransformer, type WrapperOptions } from "../hosts/jest/transformer";

/** Compiles scope guards, and then runs the Jest transformer that `transformer` names. */
export function createTransformer(options?: WrapperOptions): Promise<object> {
  return wrapTransformer(options ?? {});
}

// Jest reads only the default export.
export default { createTransformer };
