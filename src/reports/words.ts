/** `a`, `a or b`, `a, b or c`. */
export function oneOf(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} or ${items.at(-1) ?? ""}`;
}

/** Ends a sentence with the author's reason, if there is one. */
export function because(statement: string, reason: string | undefined): string {
  return reason ? `${statement}: ${reason.replace(/[.\s]+$/, "")}.` : `${statement}.`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
