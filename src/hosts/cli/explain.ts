import { readFileSync } from "node:fs";
import { join } from "node:path";
import { oneOf } from "../../reports/words";
import { RULE_NAMES, RULES } from "../../rules/list";
import { closestTo } from "../../syntax/spelling";
import { UserError } from "../user-error";
import { PACKAGE_ROOT } from "../version";

export function explain(given: string): void {
  const rule = RULES.find(({ name, code }) => name === given || String(code) === given.replace(/^TS/i, ""));
  if (!rule) {
    const closest = closestTo(given, RULE_NAMES);
    throw new UserError(
      `There is no rule '${given}'. ${closest ? `Did you mean ${closest}? ` : ""}Name ${oneOf(RULE_NAMES)}.`,
    );
  }
  const sections = readFileSync(join(PACKAGE_ROOT, "docs", "rules.md"), "utf8").split(/^(?=## )/m);
  process.stdout.write(
    `${sections.find((section) => section.split(/\r?\n/, 1)[0] === `## ${rule.name}`)?.trimEnd() ?? rule.summary}\n`,
  );
}
