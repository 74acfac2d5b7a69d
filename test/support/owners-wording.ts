import { execFileSync } from "node:child_process";
import { Languages } from "../../lib/messages/languages";
import type { Translator } from "../../lib/messages/translator";
import { bareEnvironment } from "./next-server";

const PRINT_MESSAGES = `import config from "./auth.config.ts";
process.stdout.write("\\n" + JSON.stringify(config.messages ?? {}), () => process.exit());`;

let translator: Translator | undefined;

/**
 * English with the rewordings in auth.config.ts. That file is loaded as the doctor loads it, in a
 * process of its own, since Playwright cannot resolve all that it may import.
 */
export function ownersEnglish(): Translator {
  if (!translator) {
    const output = execFileSync(
      process.execPath,
      ["--import", "tsx", "--input-type=module", "--eval", PRINT_MESSAGES],
      { env: bareEnvironment(), encoding: "utf8" },
    );
    translator = new Languages(["en"], JSON.parse(output.split("\n").at(-1))).fallback;
  }
  return translator;
}
