// What follows from a command's change, in the words that the console uses.
import type { Consequences } from "../../lib/changes/change";
import { describeEffects, type Effect } from "../../lib/changes/effects";
import { english } from "../../lib/messages/translator";
import { AuthError } from "../../lib/protocol/errors";
import type { Output } from "./output";

export function withEffects(output: Output, effects: Effect[]): Output {
  const sentence = describeEffects(english, effects, { when: "past", whose: "other" });
  return {
    ...output,
    result: Object.assign({}, output.result, { effects }),
    lines: sentence ? [...output.lines, sentence] : output.lines,
  };
}

/** `intent` follows "would". A refusal fails, as it does without --dry-run. */
export function dryRun(
  intent: string,
  { text, effects, refusal }: Omit<Consequences, "announced">,
): Output {
  // That code's own message is for a page that has gone out of date.
  const reason = refusal === "nothing_pending" ? "There is nothing that it could remove." : text;
  if (refusal) throw new AuthError(refusal, `It would be refused. ${reason}`);
  return {
    result: { dryRun: true, effects },
    lines: [`Nothing was changed. Without --dry-run, it would ${intent}.`, ...(text ? [text] : [])],
  };
}
