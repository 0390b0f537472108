import { PLUGIN_NAME } from "../../options/options";
import { isRecord } from "../../options/shape";
import { UserError } from "../failures/user-error";

/** Only ts-patch runs the other transformers of a tsconfig. Leaving them out in silence would give wrong output. */
export function refuseOtherTransformers(plugins: unknown, where: string): void {
  const other = (Array.isArray(plugins) ? plugins : [])
    .filter(isRecord)
    .find(({ transform }) => transform !== undefined && transform !== PLUGIN_NAME);
  if (other)
    throw new UserError(
      `${where} has the transformer ${JSON.stringify(other.transform)}, which build cannot run. Build with tspc, on TypeScript 5.9 or 6.`,
    );
}
