export const SEVERITIES = ["error", "warning", "off"] as const;
export type Severity = (typeof SEVERITIES)[number];

interface RuleFacts {
  /** Stable: users' tools match on it. */
  code: number;
  severity: Severity;
  /** No option changes its severity and no comment silences it. */
  fixed?: true;
  summary: string;
}

const rules = {
  "discarded-result": { code: 91001, severity: "error", summary: "A result that must be used is dropped." },
  "discarded-in-callback": {
    code: 91002,
    severity: "error",
    summary: "A result that must be used is returned to a caller that ignores it.",
  },
  "lost-mark": { code: 91003, severity: "off", summary: "A function passes on a marked result without the mark." },
  unconsumed: { code: 91101, severity: "error", summary: "A value that must be finished is left open on some path." },
  "unconsumed-on-throw": { code: 91102, severity: "off", summary: "A throw could leave a value open." },
  "unread-result": { code: 91103, severity: "error", summary: "A result that must be used is stored and never read." },
  "unread-collection": { code: 91104, severity: "warning", summary: "A local collection is written and never read." },
  "guard-misplaced": {
    code: 91201,
    severity: "error",
    fixed: true,
    summary: "A guard cannot be compiled where it stands.",
  },
  "guard-jump": { code: 91202, severity: "error", fixed: true, summary: "Control jumps out of a guard." },
  "guard-at-end": { code: 91203, severity: "error", summary: "Nothing follows a guard, so it runs at once." },
  "guard-outlived": { code: 91204, severity: "error", summary: "A guard runs before the returned promise settles." },
  "guard-unawaited": { code: 91205, severity: "error", summary: "A guard drops a promise." },
  "guard-skipped": { code: 91206, severity: "warning", summary: "`process.exit()` skips an armed guard." },
  "bad-tag": { code: 91301, severity: "error", summary: "A tag or ignore comment is misspelt or does nothing." },
  "bad-option": { code: 91302, severity: "error", fixed: true, summary: "The plugin entry has a wrong option." },
  "internal-error": { code: 91303, severity: "error", fixed: true, summary: "The plugin failed on a file." },
} satisfies Record<string, RuleFacts>;

export type RuleName = keyof typeof rules;
export const RULES: Record<RuleName, RuleFacts> = rules;

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(RULES, name);
}

export const RULE_NAMES: RuleName[] = Object.keys(RULES).filter(isRuleName);
