import { from, members, type Preset } from "./preset";

export const angular: Preset = {
  packages: ["@angular/common"],
  certain: {
    mustUse: [
      {
        ...from("@angular/common"),
        name: [...members("HttpParams HttpHeaders", "set append appendAll delete"), "HttpRequest.clone"],
        replaces: true,
        reason: "it is immutable, so it returns a new one",
      },
      {
        ...from("@angular/common"),
        name: "HttpClient.*",
        lazy: true,
        reason: "a request is not sent until it is subscribed to",
      },
    ],
  },
  likely: {
    mustUse: [
      {
        ...from("@angular/common"),
        name: "HttpResponse.clone",
        replaces: true,
        reason: "it is immutable, so it returns a new one",
      },
    ],
  },
};
