import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { RuleFacts } from "../../options/options";
import { memoize } from "../../syntax/memo";
import { PACKAGE_ROOT } from "../installed/version";

/** A page of the manual, which ships with the package. */
const pageOf = memoize((name: string) => readFileSync(join(PACKAGE_ROOT, "docs", `${name}.md`), "utf8"));

/** The manual's section on a rule, in Markdown. */
export function sectionOn({ name, summary }: RuleFacts): string {
  const sections = pageOf("rules")?.split(/^(?=## )/m);
  return sections?.find((section) => section.split(/\r?\n/, 1)[0] === `## ${name}`)?.trimEnd() ?? summary;
}
