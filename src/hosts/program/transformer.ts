import type ts from "typescript";
import { lowerFile } from "../../guards/output/tree";
import type { Options } from "../../options/options";
import type { TypeScript } from "../../syntax/typescript";

/** The lowering as a compiler transformer. `onFailure` gets an internal error, and the file is then made to throw. */
export function createGuardTransformer(
  ts: TypeScript,
  options: Options,
  onFailure: (file: ts.SourceFile, error: unknown) => string,
): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    try {
      return lowerFile(ts, context, file, options);
    } catch (error) {
      const { factory } = ts;
      const message = factory.createStringLiteral(onFailure(ts.getOriginalNode(file, ts.isSourceFile), error));
      const errorClass = factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), "Error");
      return factory.updateSourceFile(file, [
        factory.createThrowStatement(factory.createNewExpression(errorClass, undefined, [message])),
      ]);
    }
  };
}
