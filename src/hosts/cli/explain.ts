import { oneOf } from "../../reports/words";
import { RULE_NAMES, RULES } from "../../rules/list";
import { closestTo } from "../../syntax/spelling";
import { UserError } from "../user-error";
import { sectionOn } from "./manual";

export function explain(given: string): void {
  const rule = RULES.find(({ name, code }) => name === given || String(code) === given.replace(/^TS/i, ""));
  if (!rule) {
    const closest = closestTo(given, RULE_NAMES);
    throw new UserError(
      `There is no rule '${given}'. ${closest ? `Did you mean ${closest}? ` : ""}Name ${oneOf(RULE_NAMES)}.`,
    );
  }
  process.stdout.write(`${sectionOn(rule)}\n`);
}
