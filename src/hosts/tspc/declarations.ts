import type ts from "typescript";
import type { ImpliedTag } from "../../specs/implied";
import { isGuardName } from "../../syntax/tag-names";
import { tagsOf } from "../../syntax/tags";
import type { TypeScript } from "../../syntax/typescript";
import { walk } from "../../syntax/walk";
import { impliedComments, missingComments } from "../program/declared-tags";

/** Whether the compiler prints the file's first comment by itself, where it is still read as the file's. */
function keepsHeader(ts: TypeScript, file: ts.SourceFile, first: ts.Statement): boolean {
  const isPrinted = ts.getOriginalNode(first) === file.statements[0];
  return isPrinted && !ts.isClassLike(first) && !ts.isInterfaceDeclaration(first) && !ts.isModuleDeclaration(first);
}

/** Keeps the tags that the compiler would leave out of declaration files, so that they reach a library's users. */
export function createDeclarationTransformer(
  ts: TypeScript,
  impliedIn: (file: ts.SourceFile) => ImpliedTag[],
): ts.TransformerFactory<ts.SourceFile | ts.Bundle> {
  return (context) => {
    const { removeComments = false, newLine } = context.getCompilerOptions();
    const lineEnd = newLine === ts.NewLineKind.CarriageReturnLineFeed ? "\r\n" : "\n";
    const comments = new Map<ts.Node, string>();
    const emit = context.onEmitNode;
    // Under `removeComments` the printer drops every comment, even an added one. It writes an identifier as it is.
    context.onEmitNode = (hint, node, callback) => {
      const comment = comments.get(node);
      if (comment) callback(ts.EmitHint.Unspecified, ts.factory.createIdentifier(comment));
      emit(hint, node, callback);
    };
    const addComment = (node: ts.Node, comment: string): void => {
      context.enableEmitNotification(node.kind);
      comments.set(
        node,
        (comments.get(node) ?? "") +
          comment +
          (ts.isParameter(node) || ts.isTypeNode(node) || ts.isVariableDeclaration(node) ? " " : lineEnd),
      );
    };

    function keepTags(output: ts.SourceFile): void {
      const file = ts.getOriginalNode(output, ts.isSourceFile);
      const missing = missingComments(ts, file, removeComments);
      for (const [holder, comment] of impliedComments(ts, file, impliedIn(file)))
        missing.set(holder, [comment, missing.get(holder) ?? []].flat().join(" "));
      const getterStarts = new Set(
        [...tagsOf(ts, file).byTarget.keys()].filter(ts.isGetAccessor).map(({ pos }) => pos),
      );
      if (missing.size + getterStarts.size === 0) return;
      const header = missing.get(file);
      if (header && output.statements[0] && (removeComments || !keepsHeader(ts, file, output.statements[0])))
        addComment(output.statements[0], header);
      // A member of an inferred type is a new node, which only takes its comments from the source.
      const byRange = new Map([...missing].map(([{ pos, end }, comment]) => [`${pos} ${end}`, comment]));
      walk(ts, output, (node) => {
        const { pos, end } = ts.getCommentRange(node);
        const isMember = ts.isTypeElement(node) || ts.isClassElement(node);
        const comment = missing.get(ts.getOriginalNode(node)) ?? (isMember ? byRange.get(`${pos} ${end}`) : undefined);
        // An inferred type shows a getter as a property, on which the tag would mean something else.
        if (ts.isPropertySignature(node) && getterStarts.has(pos)) {
          ts.setEmitFlags(node, ts.EmitFlags.NoLeadingComments);
          return true;
        }
        if (!comment || node === output) return true;
        // `export default () => …` is printed as a constant and its export, and the constant holds the function.
        const constant = ts.isExportAssignment(node)
          ? output.statements[output.statements.indexOf(node) - 1]
          : undefined;
        addComment(constant && ts.isVariableStatement(constant) && constant.pos < 0 ? constant : node, comment);
        return true;
      });
    }

    return (root) => {
      (ts.isBundle(root) ? root.sourceFiles : [root]).forEach(keepTags);
      return root;
    };
  };
}

/** Text that changes whenever a file's tags do, also those on what its declarations leave out. */
export function tagSignatureOf(ts: TypeScript, file: ts.SourceFile): string {
  const tags = [...tagsOf(ts, file).byTarget].flatMap(([target, onTarget]) => {
    const opening = ts.isSourceFile(target) ? "" : target.getText().split(/[\n({=]/, 1)[0];
    return onTarget.filter(({ name }) => !isGuardName(name)).map(({ name, text }) => [name, text, opening]);
  });
  return tags.length > 0 ? JSON.stringify(tags) : "";
}
