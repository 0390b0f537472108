/** A fault in what the user gave us. Its message says all there is to say, so it shows no stack. */
export class UserError extends Error {
  constructor(message: string) {
    super(message);
    this.stack = message;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
