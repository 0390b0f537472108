import type { Linter, Rule, SourceCode } from "eslint";
import { PLUGIN_NAME } from "../../options/options";
import type { Finding } from "../../reports/finding";
import { badOption } from "../../rules/bad-option";
import { internalError } from "../../rules/internal-error";
import { RULES } from "../../rules/list";
import { packageVersion } from "../installed/version";
import { findingsFor, sessionOf } from "./findings";
import { HARMFUL_RULES } from "./harmful-rules";
import { typedFileOf } from "./program";
import { MESSAGES, report } from "./report";

export interface Plugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, Rule.RuleModule>;
  configs: { recommended: Linter.Config };
}

/** ESLint gives all reports of a rule one severity, so the findings that must fail no run have a rule of their own. */
const ADVICE = {
  name: "advice",
  severity: "warning",
  summary: "What another rule only infers, or what the tsconfig lowers to a warning.",
} as const;

/** The rules that run on a file, in the order in which ESLint created them. */
const contextsByFile = new WeakMap<SourceCode, Map<string, Rule.RuleContext>>();

function ruleToShow({ rule, severity }: Finding, enabled: Set<string>): string | undefined {
  if (enabled.has(rule)) return severity === "warning" ? ADVICE.name : rule;
  // A file that could not be checked must not pass for clean, whichever rules are on.
  return rule === badOption.name || rule === internalError.name ? [...enabled][0] : undefined;
}

function lint(first: Rule.RuleContext, contexts: Map<string, Rule.RuleContext>): void {
  const enabled = new Set(contexts.keys());
  for (const finding of findingsFor(first, enabled)) {
    const name = ruleToShow(finding, enabled);
    const context = name === undefined ? undefined : contexts.get(name);
    if (context) report(context, finding, name !== finding.rule);
  }
}

function createRule(name: string, description: string): Rule.RuleModule {
  return {
    meta: {
      type: "problem",
      docs: { description },
      schema: [],
      messages: MESSAGES,
      fixable: "code",
      hasSuggestions: true,
    },
    create(context) {
      const { sourceCode } = context;
      // The first rule to be created reports for all of them.
      if (contextsByFile.get(sourceCode)?.set(name, context)) return {};
      const contexts = new Map([[name, context]]);
      contextsByFile.set(sourceCode, contexts);
      const typed = typedFileOf(sourceCode);
      if (typed) sessionOf(typed);
      return {
        // At the end, when the other rules have asked for the types that they need too.
        "Program:exit"() {
          contextsByFile.delete(sourceCode);
          lint(context, contexts);
        },
      };
    },
  };
}

export function createPlugin(): Plugin {
  const rules = [...RULES, ADVICE];
  const levels = rules
    .filter(({ severity }) => severity !== "off")
    .map(({ name, severity }) => [`${PLUGIN_NAME}/${name}`, severity === "error" ? "error" : "warn"] as const);
  // `no-lone-blocks` has no fix, but tells people to delete the braces of a guard, or those that end its scope.
  const turnedOff = [...HARMFUL_RULES.map(({ name }) => name), "no-lone-blocks"].map((name) => [name, "off"] as const);
  const recommended: Linter.Config = {
    name: `${PLUGIN_NAME}/recommended`,
    rules: Object.fromEntries<Linter.RuleEntry>([...levels, ...turnedOff]),
  };
  const plugin = {
    meta: { name: PLUGIN_NAME, version: packageVersion(), namespace: PLUGIN_NAME },
    rules: Object.fromEntries(rules.map(({ name, summary }) => [name, createRule(name, summary)])),
    configs: { recommended },
  };
  recommended.plugins = { [PLUGIN_NAME]: plugin };
  return plugin;
}
