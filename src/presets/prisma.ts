import { from, type Preset } from "./preset";

const QUERY = { name: "PrismaPromise", lazy: true, reason: "a query does nothing until it is awaited" };
/** With an `output` folder, `prisma-client-js` writes a package there that has its own copy of the runtime. */
const GENERATED = "prisma-client-*";

export const prisma: Preset = {
  packages: ["@prisma/client", ".prisma", GENERATED],
  certain: { mustUse: ["@prisma/client", ".prisma"].map((name) => ({ ...from(name), ...QUERY })) },
  likely: { mustUse: [{ ...from(GENERATED), ...QUERY }] },
};
