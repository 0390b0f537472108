// A template's expressions are compiled by the framework alone, so a guard in one would run where it stands.
import type { Report } from "../../reports/finding";
import { mayHoldGuards } from "../../syntax/tag-names";
import type { Span, TypeScript } from "../../syntax/typescript";
import { keepOnly } from "../source/components";
import { parse } from "./lower-text";

const NO_MARKUP = /<!--[^]*?-->|<style\b[^]*?<\/style\s*>/g;
const VUE_EXPRESSION = /\s(?:v-|[@:#])[^\s=]*\s*=\s*(?:"([^"]*)"|'([^']*)')|\{\{([^]*?)\}\}/dg;

function vueExpressions(markup: string): Span[] {
  return [...markup.matchAll(VUE_EXPRESSION)].flatMap(({ indices }) => {
    const found = indices?.[1] ?? indices?.[2] ?? indices?.[3];
    return found ? [{ start: found[0], end: found[1] }] : [];
  });
}

/** In Svelte's markup, every brace opens or closes code. */
function svelteExpressions(markup: string): Span[] {
  const spans: Span[] = [];
  const opened: number[] = [];
  for (const { 0: brace, index } of markup.matchAll(/[{}]/g)) {
    const start = brace === "}" ? opened.pop() : void opened.push(index + 1);
    if (start !== undefined && opened.length === 0) spans.push({ start, end: index });
  }
  return spans;
}

export function refuseInTemplate(ts: TypeScript, fileName: string, text: string, blocks: Span[]): Report[] {
  const between = [...blocks, { start: text.length }].map(({ start }, index) => ({
    start: blocks[index - 1]?.end ?? 0,
    end: start,
  }));
  const markup = keepOnly(text, between).replace(NO_MARKUP, (found) => " ".repeat(found.length));
  return (fileName.endsWith(".vue") ? vueExpressions(markup) : svelteExpressions(markup)).flatMap(({ start, end }) => {
    const code = `(${markup.slice(start, end)})`;
    const guards = mayHoldGuards(code) ? parse(ts, fileName, code, "ts").guards.written : [];
    return guards.map(({ statement }) => ({
      start: start - 1 + statement.getStart(),
      end: start - 1 + statement.end,
      message: "A guard cannot stand in a component's template, where it would run at once.",
      remedy: "Move this code into a function in the script block.",
    }));
  });
}
