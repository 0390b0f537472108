import { from, type Preset } from "./preset";

export const rxjs: Preset = {
  packages: ["rxjs"],
  marksOnly: "classes",
  certain: {
    mustUse: [
      {
        ...from("rxjs"),
        name: "Observable",
        lazy: true,
        mayBeRunning: true,
        reason: "it does nothing until it is subscribed to",
      },
    ],
  },
};
