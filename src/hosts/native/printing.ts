// What `tsc` prints around its diagnostics.
import { relative } from "node:path";
import type * as Sync from "typescript-7/sync";
import { printable } from "../../reports/finding";
import { append } from "../../syntax/memo";
import type { CommandLine } from "./config";
import type { Native } from "./load";

export function isPretty({ pretty }: CommandLine["options"]): boolean {
  return pretty ?? (!process.env.NO_COLOR && (!!process.env.FORCE_COLOR || process.stdout.isTTY));
}

export function printDiagnostics(
  { sync, api }: Native,
  diagnostics: readonly Sync.Diagnostic[],
  pretty: boolean,
): void {
  for (const it of diagnostics)
    process.stdout.write(
      pretty ? `${sync.formatDiagnosticsWithColorAndContext([it], api)}\n` : sync.formatDiagnostics([it], api),
    );
}

export function printStatus(text: string, pretty: boolean): void {
  const time = new Date().toLocaleTimeString("en-US", { hour: "2-digit", minute: "2-digit", second: "2-digit" });
  process.stdout.write(`${pretty ? `[\u001b[90m${time}\u001b[0m]` : `${time} -`} ${printable(text)}\n\n`);
}

export function printSummary(errors: readonly Sync.Diagnostic[]): void {
  const byFile = new Map<string, Sync.Diagnostic[]>();
  for (const error of errors) if (error.fileName) append(byFile, error.fileName, error);
  const rows = [...byFile].map(([name, all]) => ({
    count: all.length,
    place: `${printable(relative(".", name))}\u001b[90m:${(all[0]?.startPosition?.line ?? 0) + 1}\u001b[0m`,
  }));
  const [first, another] = rows;
  const found = `Found ${errors.length} error${errors.length === 1 ? "" : "s"}`;
  const table = rows.map(({ count, place }) => `${String(count).padStart("Errors".length)}  ${place}\n`).join("");
  const where = errors.length === 1 ? "in" : "in the same file, starting at:";
  const text = another
    ? `${found} in ${rows.length} files.\n\nErrors  Files\n${table}`
    : first
      ? `${found} ${where} ${first.place}\n`
      : `${found}.\n`;
  if (errors.length > 0) process.stdout.write(`\n${text}\n`);
}
