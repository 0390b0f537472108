// The script blocks of Vue and Svelte components.
import type { Span } from "../../syntax/typescript";

export const COMPONENT = /\.(?:vue|svelte)$/;

export interface ScriptBlock extends Span {
  /** The extension that a file with this code would have. */
  language: "ts" | "tsx" | "js" | "jsx";
  /** Whether the template sees its top-level names, and it runs once for each instance of the component. */
  isSetup: boolean;
}

const ATTRIBUTES = String.raw`(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?`;
/** A comment and Svelte's head are matched only to pass over a script in them, which is not the component's. */
const PARTS = new RegExp(
  String.raw`<!--[^]*?-->|<svelte:head\b[^]*?</svelte:head>|<script(${ATTRIBUTES})(?<!/)>([^]*?)</script\s*>`,
  "dg",
);

export function scriptBlocksOf(text: string, fileName: string): ScriptBlock[] {
  return [...text.matchAll(PARTS)].flatMap(({ 1: attributes = "", indices }) => {
    const [start, end] = indices?.[2] ?? [];
    const valueOf = (name: string): string | undefined =>
      new RegExp(String.raw`\s${name}\s*=\s*["']?([\w/+-]+)`).exec(attributes)?.[1];
    const written = valueOf("lang") ?? /^(?:text|application)\/(.*)/.exec(valueOf("type") ?? "")?.[1] ?? "js";
    const short = written.replace("typescript", "ts").replace("javascript", "js");
    const language = (["ts", "tsx", "js", "jsx"] as const).find((it) => it === short);
    const isSetup = fileName.endsWith(".vue") ? /\ssetup\b/.test(attributes) : !/\bmodule\b/.test(attributes);
    return start !== undefined && end !== undefined && language ? [{ start, end, language, isSetup }] : [];
  });
}

/** `text` with spaces for all but `blocks`, so that each line, column and offset in them stays what it is. */
export function keepOnly(text: string, blocks: readonly Span[]): string {
  const blank = (start: number, end?: number): string => text.slice(start, end).replace(/[^\r\n\u2028\u2029]/g, " ");
  const kept = blocks.map(
    ({ start, end }, index) => blank(blocks[index - 1]?.end ?? 0, start) + text.slice(start, end),
  );
  return kept.join("") + blank(blocks.at(-1)?.end ?? 0);
}
