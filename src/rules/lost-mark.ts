import type { Report } from "../reports/finding";
import { keepsMark, whyOfReturned } from "../results/returned";
import { returnedBy, sourcesOf } from "../syntax/discards";
import { isAsync, isGenerator, nameOf } from "../syntax/expressions";
import { holderOf, nameLocationOf } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { nodesOf } from "../syntax/nodes";
import { defineRule, type RuleContext } from "./rule";
import { explain, labelOf, tracedTo } from "./wording";

function check(context: RuleContext): Report[] {
  const { ts, file, programContext } = context;
  return nodesOf(ts, file).functions.flatMap((declaration) => {
    const named = declaration.name ? declaration : holderOf(ts, declaration);
    const name = named && !ts.isParameter(named) ? nameOf(ts, named) : undefined;
    if (!named || name === undefined || isGenerator(declaration)) return [];
    const sources = returnedBy(ts, declaration).flatMap((root) => sourcesOf(ts, root).filter(({ isPart }) => !isPart));
    const lost = firstDefined(sources, (source) => {
      const why = whyOfReturned(programContext, source, isAsync(ts, declaration));
      return why && { node: source.node, why };
    });
    if (!lost || keepsMark(programContext, declaration)) return [];
    const { start, end } = nameLocationOf(named);
    return {
      start,
      end,
      message: `'${name}' returns a marked result without the mark, so its callers can drop it. ${explain(labelOf(ts, lost.node), lost.why)}`,
      remedy: `Tag '${name}' with @mustUse or @mayDiscard, or give it a return type that is marked.`,
      ...tracedTo(lost.why),
    };
  });
}

export const lostMark = defineRule({
  name: "lost-mark",
  code: 91003,
  severity: "off",
  summary: "A function passes on a marked result without the mark.",
  check,
});
