import { UserError } from "../failures/user-error";

function refuse(): never {
  throw new UserError(
    "loose-ends: Nest's swc and rspack builders run no plugin on the code, so a guard would run where it stands. Use the " +
      "tsc or webpack builder, or take loose-ends/nest out of nest-cli.json and add loose-ends/rspack to the Rspack config.",
  );
}

/** All that the builders which compile with SWC ask of a plugin. It can change no code, so it stops the build. */
export class ReadonlyVisitor {
  constructor() {
    // Every builder creates one, Rspack's may never call it, and nothing else says which builder this is.
    if (new Error().stack?.includes("RspackCompiler")) refuse();
  }

  visit(): never {
    refuse();
  }
}
