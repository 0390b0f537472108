import { from, members, resources, type Preset } from "./preset";

const SPAN = {
  ...from("@opentelemetry/api"),
  by: ["end"],
  afterwards: ["spanContext"],
  reason: "a span that is not ended is never exported",
};

export const opentelemetry: Preset = {
  packages: ["@opentelemetry/api"],
  marksOnly: "functions",
  certain: {
    mustConsume: resources(
      { ...SPAN, name: "Tracer.startSpan" },
      { ...SPAN, name: "Tracer.startActiveSpan", parameter: 0 },
    ),
  },
  likely: {
    mustUse: [
      {
        ...from("@opentelemetry/api"),
        name: [
          ...members("TraceAPI", "setSpan deleteSpan setSpanContext"),
          ...members("PropagationAPI", "setBaggage deleteBaggage extract"),
        ],
        reason: "it returns a new context, and does not make that the active one",
      },
      {
        ...from("@opentelemetry/api"),
        name: [
          ...members("Context", "setValue deleteValue"),
          ...members("Baggage", "setEntry removeEntry removeEntries clear"),
          ...members("TraceState", "set unset"),
        ],
        replaces: true,
        reason: "it is immutable, so it returns a new one",
      },
    ],
  },
};
