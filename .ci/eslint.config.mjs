// `.ci/run` installs what this imports, and runs it from the root.
import { createRequire } from "node:module";

const require = createRequire(`${process.cwd()}/target/scripts/`);

export default [
  require("@eslint/js").configs.recommended,
  {
    languageOptions: { globals: require("globals").browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
];
