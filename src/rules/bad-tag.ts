import type ts from "typescript";
import { SCOPED_METHODS } from "../guards/guard";
import { guardLabelsOf } from "../guards/written-form";
import type { Report } from "../reports/finding";
import { isImplied } from "../specs/implied";
import { finishersBeside, isOtherToolsTag, taggedDeclaration } from "../specs/tag-targets";
import { isProperty, isTypeDeclaration } from "../syntax/holders";
import { jumpTargetOf } from "../syntax/jumps";
import { closestTo } from "../syntax/spelling";
import { isGuardName, LIFETIME_TAGS, type TagName } from "../syntax/tag-names";
import { namesAndReason, tagsOf, type Tag } from "../syntax/tags";
import { spanOf } from "../syntax/typescript";
import { findOwn } from "../syntax/walk";
import {
  givesFunction,
  implementsOverloads,
  mayBeCalled,
  methodNamesOf,
  parameterNamesOf,
  returnsNothing,
  signaturesOf,
} from "../types/declared";
import { DISPOSERS } from "../types/members";
import { checkLifetimeTag } from "./bad-lifetime-tags";
import { spellingFix } from "./fixes";
import { passedOverTags, uncalledLiterals, uncalledNames } from "./idle-guards";
import { defineRule, refusalsFor, type RuleContext, type SyntaxContext } from "./rule";
import { unknownName, type Fault } from "./tag-faults";

const OPPOSITES: Partial<Record<TagName, TagName[]>> = {
  mustUse: ["mayDiscard"],
  mustConsume: ["mayDiscard"],
  mayDiscard: ["mustUse", "mustConsume"],
  mustUseAll: ["mayDiscardAll"],
  mayDiscardAll: ["mustUseAll"],
};

function misspelling({ file }: SyntaxContext, tag: Tag): Fault {
  const message = `'${file.text.slice(tag.start, tag.end)}' is not a tag, so it does nothing.`;
  return { message, remedy: `Did you mean @${tag.name}?`, fixes: [spellingFix(tag, `@${tag.name}`)] };
}

/** The faults that would leave a guard running where it stands. They need no types, so every host reports them. */
function checkSyntax(context: SyntaxContext): Report[] {
  const { ts, file } = context;

  const tags = tagsOf(ts, file).all.filter(({ name, misspelt }) => misspelt && isGuardName(name));
  const isUsed = (statement: ts.Node): boolean =>
    findOwn(ts, statement, ts.isBreakOrContinueStatement).some((jump) => jumpTargetOf(ts, jump) === statement);
  const labels = guardLabelsOf(ts, file).filter(({ statement, misspelt }) => misspelt && !isUsed(statement));
  return [
    ...refusalsFor(context, "bad-tag"),
    ...passedOverTags(context),
    ...uncalledLiterals(context),
    ...tags.map((tag) => ({ start: tag.start, end: tag.end, ...misspelling(context, tag), mustBeMended: true })),
    ...labels.map(({ statement: { label }, name }) => ({
      ...spanOf(label),
      message: `The label '${label.text}' is not a guard, so its code runs where it stands.`,
      remedy: `Did you mean ${name}?`,
      fixes: [spellingFix(spanOf(label), name)],
      mustBeMended: true,
    })),
  ];
}

/** Whether the comment plainly speaks of what follows it, and would take the place of no doc comment there. */
function leadsAlone({ text }: ts.SourceFile, { comment, target }: Tag): boolean {
  const before = text.slice(comment.previousTokenEnd, comment.start);
  const trailsCode = comment.previousTokenEnd > 0 && !before.includes("\n");
  const after = text.slice(comment.end, comment.nextTokenStart);
  return !!target && !before.includes("/**") && (trailsCode ? /^[ \t]*$/ : /^[ \t]*(?:\r?\n[ \t]*)?$/).test(after);
}

function wrongStyle({ file }: RuleContext, tag: Tag): Fault {
  const { name, comment } = tag;
  const body = file.text
    .slice(comment.start + 2, comment.style === "line" ? comment.end : comment.end - 2)
    .replace(/^[/*]+/, "")
    .trim();
  const fix = {
    ...spellingFix(comment, `/** ${body} */`),
    title: "Change to a /** */ comment",
    certain: leadsAlone(file, tag),
  };
  const message = `@${name} counts only in a /** */ comment, because no other reaches declaration files.`;
  return { message, remedy: `Write \`/** @${name} */\`.`, fixes: body.includes("*/") ? [] : [fix] };
}

function checkMustConsume({ ts, programContext }: RuleContext, tag: Tag, declaration: ts.Node): Fault | undefined {
  if (!isTypeDeclaration(ts, declaration) && signaturesOf(programContext, declaration).length === 0)
    return { message: "@mustConsume does nothing here.", remedy: "Put it on a class, an interface or a function." };
  const known = methodNamesOf(programContext, declaration);
  if (!known) return undefined;
  const { names } = namesAndReason(tag);
  if (names.length > 0) {
    const beside = finishersBeside(ts, declaration);
    return unknownName(
      tag,
      names.filter((name) => !beside.includes(name)),
      known,
      "method",
    );
  }
  if (
    [...DISPOSERS, ...SCOPED_METHODS].some((name) => known.includes(name)) ||
    givesFunction(programContext, declaration)
  )
    return undefined;
  return {
    message:
      "@mustConsume names no method, and the value is not disposable, scoped or a function, so nothing could finish it.",
    remedy: "Name the methods that do: `@mustConsume close`.",
  };
}

function checkResultTag({ ts, programContext }: RuleContext, { name }: Tag, declaration: ts.Node): Fault | undefined {
  if (isTypeDeclaration(ts, declaration)) return undefined;
  if (!isProperty(ts, declaration) && !mayBeCalled(programContext, declaration)) {
    const remedy = ts.isModuleDeclaration(declaration)
      ? `Write @${name}All to cover its functions.`
      : "Put it on a function, a type or a property.";
    return { message: `@${name} does nothing here.`, remedy };
  }
  if (name !== "mustUse" || !returnsNothing(programContext, declaration)) return undefined;
  return { message: "@mustUse does nothing on a function that returns no value.", remedy: "Remove the tag." };
}

function checkTarget(context: RuleContext, tag: Tag, declaration: ts.Node): Fault | undefined {
  const { ts, programContext } = context;
  const { name } = tag;
  if (implementsOverloads(programContext, declaration) && name !== "consumes")
    return {
      message: `@${name} does nothing on the implementation of overloads, which callers never see.`,
      remedy: "Put it on the overloads.",
    };
  if (LIFETIME_TAGS.includes(name)) return checkLifetimeTag(context, tag, declaration);
  if (name === "mustUse" || name === "mayDiscard") return checkResultTag(context, tag, declaration);
  if (name === "mustConsume") return checkMustConsume(context, tag, declaration);
  if (name === "mustUseAll" || name === "mayDiscardAll") {
    const holdsObject = ts.isVariableDeclaration(declaration) && signaturesOf(programContext, declaration).length === 0;
    if (
      ts.isSourceFile(declaration) ||
      ts.isModuleDeclaration(declaration) ||
      holdsObject ||
      (isTypeDeclaration(ts, declaration) && !ts.isEnumDeclaration(declaration))
    )
      return undefined;
    return {
      message: `@${name} does nothing here.`,
      remedy: `Put it on a class, an interface or a namespace, or in the file's first comment; for one function, write @${name.slice(0, -3)}.`,
    };
  }
  const { names } = namesAndReason(tag);
  if (names.length === 0 && (ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration)))
    return { message: `@${name} on a function must name a parameter.`, remedy: `Write \`@${name} name\`.` };
  // Words after the first parameter of `@consumes` may be a description, as after `@param`.
  const parameters = parameterNamesOf(programContext, declaration);
  const isDescription = names.slice(1).some((word) => closestTo(word, parameters) === undefined);
  return unknownName(tag, isDescription ? names.slice(0, 1) : names, parameters, "parameter");
}

function checkTag(context: RuleContext, tag: Tag): Fault | undefined {
  const { ts, file, programContext } = context;
  if (isGuardName(tag.name) || isOtherToolsTag(programContext, tag)) return undefined;
  if (file.isDeclarationFile && isImplied(tag)) return undefined;
  if (tag.misspelt) return misspelling(context, tag);
  if (tag.comment.style !== "doc") return wrongStyle(context, tag);
  // The compiler leaves such copies in the declarations that it emits.
  if (!tag.target && file.isDeclarationFile) return undefined;
  if (!tag.target)
    return {
      message: `@${tag.name} has no declaration after it that it could belong to.`,
      remedy: "Put it directly before the declaration.",
    };
  const opposite = tagsOf(ts, file)
    .byTarget.get(tag.target)
    ?.find((other) => other.start < tag.start && !isImplied(other) && OPPOSITES[tag.name]?.includes(other.name));
  if (opposite)
    return {
      message: `@${tag.name} contradicts @${opposite.name} on the same declaration.`,
      remedy: "Keep one of them.",
    };
  return checkTarget(context, tag, taggedDeclaration(ts, tag.target));
}

function check(context: RuleContext): Report[] {
  const faults = tagsOf(context.ts, context.file).all.flatMap((tag) => {
    const fault = checkTag(context, tag);
    // A comment may have had these words before they were tags, and the rule that reads them is itself a warning.
    const isAdvice = LIFETIME_TAGS.includes(tag.name);
    return fault ? [{ start: tag.start, end: tag.end, ...fault, isAdvice }] : [];
  });
  return [...checkSyntax(context), ...uncalledNames(context), ...faults];
}

export const badTag = defineRule({
  name: "bad-tag",
  code: 91301,
  severity: "error",
  summary: "A tag or ignore comment is misspelt or does nothing.",
  checkSyntax,
  readsDeclarations: true,
  check,
});
