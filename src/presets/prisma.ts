import { from, type Preset } from "./preset";

export const prisma: Preset = {
  packages: ["@prisma/client", ".prisma"],
  certain: {
    mustUse: ["@prisma/client", ".prisma"].map((name) => ({
      ...from(name),
      name: "PrismaPromise",
      lazy: true,
      reason: "a query does nothing until it is awaited",
    })),
  },
};
