import { from, resources, type Preset } from "./preset";

const SPAN = {
  ...from("@opentelemetry/api"),
  by: ["end"],
  afterwards: ["spanContext"],
  reason: "a span that is not ended is never exported",
};

export const opentelemetry: Preset = {
  packages: ["@opentelemetry/api"],
  certain: {
    mustConsume: resources(
      { ...SPAN, name: "Tracer.startSpan" },
      { ...SPAN, name: "Tracer.startActiveSpan", parameter: 0 },
    ),
  },
};
