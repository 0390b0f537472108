// `finish` and `startTransaction` are version 7's.
import type { ConsumeSpecifier } from "../options/specifier";
import { from, resources, words, type Preset } from "./preset";

const SPAN: ConsumeSpecifier = {
  ...from("@sentry/core"),
  by: words("end finish"),
  events: [{ calls: words("setSpan setActiveSpanInBrowser"), on: "argument", effect: "lets-out" }],
  afterwards: words("isRecording spanContext toJSON toTraceparent getTraceContext"),
  reason: "a span that is not ended is never sent",
};

export const sentry: Preset = {
  packages: ["@sentry/core"],
  certain: {
    mustConsume: resources(
      { ...SPAN, name: words("startInactiveSpan startTransaction") },
      { ...SPAN, name: "startSpanManual", parameter: 0, byParameter: 1 },
    ),
  },
};
