import { wrapTransformer, type WrapperOptions } from "../hosts/jest/transformer";

/** Compiles scope guards, and then runs the Jest transformer that `transformer` names. */
function createTransformer(options?: WrapperOptions): Promise<object> {
  return wrapTransformer(options ?? {});
}

export = { createTransformer };
