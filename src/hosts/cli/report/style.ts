const COLOURS = { error: "1;31", warning: "1;33", note: "36", gutter: "2", strong: "1", added: "32", removed: "31" };
const [PIPE_WIDTH, MIN_WIDTH] = [100, 40];

export type Role = keyof typeof COLOURS;

export interface Style {
  /** The columns that a line may take. */
  width: number;
  paint(role: Role, text: string): string;
}

export function createStyle(width: number, hasColour: boolean): Style {
  return {
    width: Math.max(width, MIN_WIDTH),
    paint: (role, text) => (hasColour && text ? `\u001b[${COLOURS[role]}m${text}\u001b[0m` : text),
  };
}

export function styleOfOutput(): Style {
  const { isTTY, columns } = process.stdout;
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = !!FORCE_COLOR && FORCE_COLOR !== "0";
  return createStyle((isTTY && columns) || PIPE_WIDTH, !NO_COLOR && (isForced || (isTTY && TERM !== "dumb")));
}
