import type { Location, Span, TextEdit } from "../syntax/typescript";

export interface Related extends Location {
  message: string;
  /** Whether it is the mark behind the finding, and no part of the code at fault. */
  isMark?: true;
  /** Whether a preset gives the mark, so that there is nothing to read at its place. */
  isOfPreset?: boolean;
  /** The author's reason, with which the finding's message ends. */
  reason?: string | undefined;
}

/** What only a report with a code frame has room for. */
export interface Framing {
  /** The message in a few words. */
  headline?: string;
  /** What happens at the finding's own place. */
  label?: string;
  /** Further places of the same file. */
  places?: (Span & { message: string })[];
}

export interface Fix {
  /** Fixes with the same id do the same thing in different places. */
  id: "void" | "await" | "assign" | "spelling" | "guard" | "finally" | "undo" | "remove" | "ignore";
  title: string;
  edits: TextEdit[];
  /** Whether it is shown to change nothing but the bug, so that it may be applied without asking. */
  certain: boolean;
}

/** What a rule has to say about one place in the file that it was given. */
export interface Report extends Span {
  /** One line: what is wrong and why it matters. */
  message: string;
  /** What to write instead. */
  remedy: string;
  related?: Related[];
  fixes?: Fix[];
  framing?: Framing;
  /** What it is inferred from, if no tag, option or named preset demands it in so many words. */
  inferredFrom?: string | undefined;
  /** Whether it must fail no build, whatever the severity of its rule. */
  isAdvice?: boolean;
  /** Whether ignoring it would leave wrong code to run, so that no fix may. */
  mustBeMended?: boolean;
}

/** A report with the user's options applied. It is plain data, and hosts only render it. */
export interface Finding extends Required<
  Pick<Report, keyof Span | "message" | "remedy" | "related" | "fixes" | "framing">
> {
  rule: string;
  code: number;
  severity: "error" | "warning";
  fileName: string;
  mustBeMended: boolean;
  inferredFrom?: string | undefined;
}

/** A reason, a name or a path is the user's text; it must not start a line or steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

type Worded = Pick<Finding, "message" | "remedy" | "inferredFrom">;

/** All that a finding says, in one line. */
export function wordsOf({ message, remedy, inferredFrom }: Worded): string {
  const origin = inferredFrom && `This is inferred from ${inferredFrom}; "inferred": "off" turns it off.`;
  return printable([message, remedy, ...(origin ? [origin] : [])].join(" "));
}

/** The one line that every host shows. It ends with the rule's name. */
export function describe(finding: Worded & Pick<Finding, "rule">): string {
  return `${wordsOf(finding)} [${finding.rule}]`;
}
