import { from, words, type Preset } from "./preset";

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
  mustStop: [
    {
      ...from("rxjs"),
      name: "Observable.subscribe",
      kind: "subscription",
      by: ["unsubscribe"],
      subscribes: true,
      events: [{ calls: ["add"], on: "argument", effect: "lets-out" }],
    },
  ],
  streams: [
    { ...from("rxjs"), name: "interval", is: "endless" },
    { ...from("rxjs"), name: "timer", is: "repeats" },
    { ...from("rxjs"), name: words("switchMap mergeMap flatMap concatMap exhaustMap"), is: "flattens" },
    { ...from("rxjs"), name: "fromEvent", is: "listens" },
    { ...from("rxjs"), name: words("Subject BehaviorSubject ReplaySubject"), is: "subject" },
    { ...from("rxjs"), name: words("combineLatest merge concat"), is: "combines" },
    { ...from("rxjs"), name: "takeUntil", is: "until" },
    {
      ...from("rxjs"),
      name: words(
        `map mapTo filter tap pluck scan startWith skip skipWhile skipUntil pairwise delay debounce debounceTime throttle throttleTime
         auditTime sampleTime distinct distinctUntilChanged distinctUntilKeyChanged delayWhen
         audit sample buffer bufferTime bufferCount timestamp skipLast subscribeOn ignoreElements publishReplay refCount
         withLatestFrom combineLatestWith mergeWith catchError retry share shareReplay observeOn finalize Observable.pipe Subject.asObservable`,
      ),
      is: "passes",
    },
    { ...from("@ngrx/store"), name: "select", is: "passes" },
  ],
};
