import { printable } from "../../reports/finding";

export interface Progress {
  show(text: string): void;
  clear(): void;
}

const QUIET_MS = 1500;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\u001b[K";

/** One line on a terminal's standard error, once a run has taken long enough to wonder about. */
export function createProgress(): Progress {
  let nextDraw = process.stderr.isTTY && process.env.TERM !== "dumb" ? performance.now() + QUIET_MS : Infinity;
  let isShown = false;
  return {
    show(text) {
      if (performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MS;
      isShown = true;
      process.stderr.write(CLEAR_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
    },
    clear() {
      if (isShown) process.stderr.write(CLEAR_LINE);
      isShown = false;
    },
  };
}
