// Draws docs/check.svg from what `loose-ends check` prints for samples/no-setup. With --print, it writes no file.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const TYPES = "node_modules/@types/pg";
const [FONT_SIZE, CELL, LINE, MARGIN] = [14, 8.4, 20, 20];
const FONTS = "Menlo, Consolas, DejaVu Sans Mono, monospace";

/** The attributes for each code of the terminal that the report uses. */
const LOOKS = {
  1: 'font-weight="bold"',
  2: 'fill="#8b949e"',
  31: 'fill="#ff7b72"',
  32: 'fill="#56d364"',
  33: 'fill="#e3b341"',
  36: 'fill="#56d4dd"',
};

/** Checks a copy, because in place the command would check all of samples/ too. */
function runCheck() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "loose-ends-picture-")));
  try {
    cpSync(join(ROOT, "samples/no-setup"), folder, { recursive: true });
    // Not a link: the report names the real path of the declaration.
    cpSync(join(ROOT, TYPES), join(folder, TYPES), { recursive: true, dereference: true });
    const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, "dist/cli.js"), "check"], {
      cwd: folder,
      encoding: "utf8",
      env: { ...process.env, FORCE_COLOR: "1", NO_COLOR: undefined },
    });
    if (status !== 0 || !stdout.includes("[unconsumed]"))
      throw new Error(`The check did not report the leak. Is dist/ built?\n${stdout}${stderr}`);
    if ([folder, ROOT, "../"].some((path) => stdout.includes(path)))
      throw new Error(`The report holds a path from outside the sample:\n${stdout}`);
    return stdout.trimEnd();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const escaped = (text) => text.replace(/[&<>"]/g, (it) => `&#${it.charCodeAt(0)};`);

function lookOf(code) {
  if (!LOOKS[code]) throw new Error(`LOOKS has nothing for the terminal's code ${code}.`);
  return ` ${LOOKS[code]}`;
}

/** Each word is put at its column, so that marks stay under their code in whatever font the reader has. */
function drawLine(line, row) {
  // eslint-disable-next-line no-control-regex -- colour codes start with an escape
  const pieces = `\u001b[0m${line}`.split(/\u001b\[([\d;]+)m/).slice(1);
  let [columns, spans] = [0, ""];
  for (let at = 0; at < pieces.length; at += 2) {
    const [codes, text] = [pieces[at], pieces[at + 1]];
    const look = codes === "0" ? "" : codes.split(";").map(lookOf).join("");
    for (const { 0: word, index } of text.matchAll(/\S+ ?/g))
      spans += `<tspan x="${(MARGIN + (columns + index) * CELL).toFixed(1)}"${look}>${escaped(word)}</tspan>`;
    columns += text.length;
  }
  return { columns, element: spans && `<text y="${MARGIN + FONT_SIZE + row * LINE}">${spans}</text>\n` };
}

function draw(text) {
  const lines = text.split(/\r?\n/).map(drawLine);
  const width = Math.ceil(2 * MARGIN + CELL * Math.max(...lines.map(({ columns }) => columns)));
  const height = 2 * MARGIN + LINE * lines.length;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<title>What loose-ends check prints for a database client that is not released</title>
<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>
<g font-family="${FONTS}" font-size="${FONT_SIZE}" fill="#e6edf3">
${lines.map(({ element }) => element).join("")}</g>
</svg>
`;
}

const picture = draw(`$ npx loose-ends check\n${runCheck()}`);
if (process.argv.includes("--print")) process.stdout.write(picture);
else writeFileSync(join(ROOT, "docs/check.svg"), picture);
