import type { LifetimeSpecifier } from "../options/specifier";
import { from, words, type Preset } from "./preset";

const PACKAGES = words("react preact");

export const react: Preset = {
  packages: PACKAGES,
  lifetimes: PACKAGES.flatMap((name): LifetimeSpecifier[] => [
    { ...from(name), name: words("useEffect useLayoutEffect useInsertionEffect"), setUp: 0, returnsTearDown: true },
    { ...from(name), name: words("useRef useState useReducer useCallback useMemo useContext") },
    { ...from(name), name: words("Component PureComponent"), tearDownMethods: ["componentWillUnmount"] },
  ]),
};
