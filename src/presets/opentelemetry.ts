import type { ConsumeSpecifier } from "../options/specifier";
import { from, members, resources, words, type Preset } from "./preset";

const SPAN: ConsumeSpecifier = {
  ...from("@opentelemetry/api"),
  by: ["end"],
  // A context stands for the span that it holds. One that has ended may still be a parent.
  events: [
    { calls: words("setSpan getSpan setBaggage deleteBaggage"), on: "argument", effect: "carries" },
    { calls: words("setValue deleteValue"), effect: "carries" },
  ],
  afterwards: words(
    "spanContext isRecording setSpan getSpan setBaggage deleteBaggage getValue setValue deleteValue with bind inject startSpan startActiveSpan",
  ),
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
