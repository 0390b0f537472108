import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { RuleFacts } from "../../options/options";
import { memoize } from "../../syntax/memo";
import type { TagName } from "../../syntax/tag-names";
import { PACKAGE_ROOT } from "../installed/version";

/** A page of the manual, which ships with the package. */
const pageOf = memoize((name: string) => readFileSync(join(PACKAGE_ROOT, "docs", `${name}.md`), "utf8"));

function sectionOf(page: string, heading: string): string | undefined {
  const sections = pageOf(page)?.split(/^(?=##? )/m);
  return sections?.find((section) => section.split(/\r?\n/, 1)[0]?.replace(/^#+ /, "") === heading)?.trimEnd();
}

const GUARDS = ["guards", "Scope guards"] as const;
const MARKS = ["results", "Marks"] as const;
const HOOKS = ["lifetimes", "Your own hooks and emitters"] as const;
const TAG_SECTIONS: Record<TagName, readonly [page: string, heading: string]> = {
  ...{ scopeExit: GUARDS, scopeSuccess: GUARDS, scopeFailure: GUARDS },
  ...{ mustUse: MARKS, mustUseAll: MARKS, mayDiscard: MARKS, mayDiscardAll: MARKS },
  ...{ mustStop: HOOKS, runsAtSetUp: HOOKS, runsAtTearDown: HOOKS },
  mustConsume: ["obligations", "Values that must be finished"],
  consumes: ["obligations", "Where an obligation starts and ends"],
  writeOnly: ["obligations", "Results and collections that are never read"],
};

/** The manual's section that shows a tag in use, in Markdown. */
export function sectionOnTag(name: TagName): string {
  return sectionOf(...TAG_SECTIONS[name]) ?? "";
}

/** The manual's section on a rule, in Markdown. */
export function sectionOn({ name, summary }: RuleFacts): string {
  return sectionOf("rules", name) ?? summary;
}
