// A component is checked as a module beside it, `Cart.vue.ts`, that has its script blocks at their own offsets.
import { spansBetween } from "../../guards/output/comments";
import { words } from "../../presets/preset";
import { trailerOf } from "../../syntax/component-modules";
import { keepOnly, scriptBlocksOf } from "../source/components";

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*(?:-[\p{ID_Continue}]+)*/gu;
const RESERVED = new Set(
  words(`await break case catch class const continue debugger default delete do else enum export extends false finally for
function if import in instanceof let new null return super switch this throw true try typeof var void while with yield`),
);

/** The names that a word of a template may stand for: `my-list` for `MyList`, and Svelte's `$count` for `count`. */
function namesMeantBy(word: string): string[] {
  const camel = word.replace(/-(.)/gu, (_, letter: string) => letter.toUpperCase());
  return [...word.split("-"), camel, camel.replace(/^./u, (letter) => letter.toUpperCase()), word.replace(/^\$/, "")];
}

/** The name and text of the module for a component; nothing if it has no script. */
export function moduleOfComponent(fileName: string, text: string, checksJs: boolean): [string, string] | undefined {
  const blocks = scriptBlocksOf(text, fileName);
  if (blocks.length === 0) return undefined;
  const script = keepOnly(text, blocks);
  const markup = keepOnly(text, spansBetween({ start: 0, end: text.length }, blocks));
  const inScript = new Set(script.match(WORD)?.flatMap((word) => word.split("-")));
  const used = new Set(
    markup
      .match(WORD)
      ?.flatMap(namesMeantBy)
      .filter((it) => inScript.has(it) && /^\D/.test(it) && !RESERVED.has(it)),
  );
  const languages = blocks.map(({ language }) => language);
  const base = checksJs && languages.every((it) => it.startsWith("js")) ? "js" : "ts";
  return [
    `${fileName}.${base}${languages.some((it) => it.endsWith("x")) ? "x" : ""}`,
    script +
      trailerOf(
        blocks.find(({ isSetup }) => isSetup),
        [...used],
      ),
  ];
}
