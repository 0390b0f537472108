import { from, members, words, type Preset } from "./preset";

export const zod: Preset = {
  packages: ["zod"],
  marksOnly: "functions",
  certain: {
    mustUse: [
      {
        ...from("zod"),
        name: words("safeParse safeParseAsync spa safeDecode safeDecodeAsync safeEncode safeEncodeAsync").flatMap(
          (name) => [name, `*.${name}`],
        ),
        reason: "it reports invalid input in its result and does not throw",
      },
    ],
  },
  likely: {
    mustUse: [
      {
        ...from("zod"),
        name: ["Zod*", "_Zod*"].flatMap((type) =>
          members(
            type,
            `optional nullable nullish array or and transform refine superRefine check default catch describe brand pipe readonly min max
length email url uuid regex int positive nonnegative nonempty trim extend merge pick omit partial required strict passthrough
gt gte lt lte negative nonpositive multipleOf step finite safe size mime includes startsWith endsWith lowercase uppercase
toLowerCase toUpperCase normalize slugify jwt emoji guid uuidv4 uuidv6 uuidv7 nanoid cuid cuid2 ulid base64 base64url xid ksuid
ip ipv4 ipv6 cidr cidrv4 cidrv6 e164 datetime date time duration keyof catchall loose strip nonstrict safeExtend augment setKey
deepPartial exactPartial exactOptional nonoptional prefault overwrite with refinement promise rest extract exclude args returns`,
          ),
        ),
        reason: "a schema is immutable, so it returns a new one",
      },
    ],
  },
};
