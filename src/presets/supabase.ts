import { from, members, type Preset } from "./preset";

const ERROR = { besides: ["data", "count"], reason: "Supabase reports a failure there, and does not throw" };

export const supabase: Preset = {
  packages: ["@supabase/postgrest-js"],
  certain: {
    mustUse: [
      {
        ...from("@supabase/postgrest-js"),
        name: "PostgrestBuilder",
        inPlace: true,
        lazy: true,
        reason: "a query does nothing until it is awaited",
      },
    ],
  },
  likely: {
    mustUse: [
      {
        ...ERROR,
        ...from("@supabase/postgrest-js"),
        name: "PostgrestResponseFailure.error",
        unlessFrom: ["throwOnError"],
      },
      {
        ...ERROR,
        ...from("@supabase/storage-js"),
        name: [
          ...members("StorageFileApi", "upload uploadToSignedUrl update move copy remove purgeCache"),
          ...members("StorageBucketApi", "createBucket updateBucket emptyBucket deleteBucket purgeBucketCache"),
        ],
        property: "error",
        unlessFrom: ["throwOnError"],
      },
      { ...ERROR, ...from("@supabase/functions-js"), name: "FunctionsClient.invoke", property: "error" },
      // Not `getUser` and `getSession`, whose empty `data` is the answer for somebody who is not signed in.
      {
        ...ERROR,
        ...from("@supabase/auth-js"),
        name: [
          ...members(
            "GoTrueClient",
            `signUp signInWithPassword signInWithOtp verifyOtp updateUser resetPasswordForEmail
             signInAnonymously signInWithIdToken signInWithSSO signInWithWeb3 signInWithPasskey registerPasskey
             exchangeCodeForSession setSession resend reauthenticate linkIdentity unlinkIdentity`,
          ),
          ...members("GoTrueMFAApi", "enroll challenge verify challengeAndVerify unenroll"),
        ],
        property: "error",
        unlessSetUp: ["throwOnError"],
      },
      {
        ...ERROR,
        ...from("@supabase/auth-js"),
        name: members("GoTrueAdmin*", "create* update* delete* inviteUserByEmail generateLink regenerateClientSecret"),
        property: "error",
      },
    ],
  },
};
