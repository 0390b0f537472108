import { from, members, words, type Preset } from "./preset";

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
  lifetimes: [
    { ...from("@angular/core"), name: words("Component Directive Pipe"), tearDownMethods: ["ngOnDestroy"] },
    { ...from("@angular/core"), name: "DestroyRef.onDestroy", tearDown: 0 },
    { ...from("@angular/core"), name: "effect", setUp: 0, tearDownParameter: 0 },
  ],
  streams: [
    { ...from("@angular/router"), name: "Router.events", is: "endless" },
    { ...from("@angular/core"), name: "EventEmitter", is: "subject" },
    { ...from("@angular/cdk"), name: "BreakpointObserver.observe", is: "endless" },
    { ...from("@ngrx/store"), name: "Store.select", is: "endless" },
    { ...from("@ngrx/store"), name: words("Store ActionsSubject"), is: "subject" },
  ],
};
