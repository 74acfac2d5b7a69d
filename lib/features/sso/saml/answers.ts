// A provider posts its answer from another site, so our cookies do not come with it, and it is too
// large for a URL. So what it has proven waits here, for the browser that posted it to come by a GET.

import { z } from "zod";
import { digestOf } from "../../../protocol/digest";
import type { ExactCode } from "../../../protocol/error-codes";
import type { Assertion } from "../../../protocol/saml";
import type { App } from "../../../runtime/app";
import { jwe } from "../../../sealing/jwe";
import { Sealer } from "../../../sealing/sealer";
import { findUse, spendOnce } from "../../../store/spent-values";

const KEEP_MS = 300_000;

export type Answer = { assertion: Assertion } | { code: ExactCode; detail: string };
type Held = Answer & { keepUntil: number };

const keyOf = (id: string, handle: string): string => digestOf(`saml ${id} ${handle}`);

function sealer({ settings }: App): Sealer<Held> {
  const held = z.custom<Held>((value) => typeof value === "object" && value !== null);
  return new Sealer("saml-answer", settings.secrets, held, jwe);
}

/** Only someone who has the response can work its handle out, and both posts of a double click get the same. */
export async function holdAnswer(
  app: App,
  id: string,
  response: string,
  answer: Answer,
): Promise<string> {
  const kind = "assertion" in answer ? "" : answer.code;
  const [handle, keepUntil] = [digestOf(kind + response), app.now() + KEEP_MS];
  const sealed = await sealer(app).seal({ ...answer, keepUntil });
  await app.store.write((db) => spendOnce(db, keyOf(id, handle), keepUntil, sealed));
  return handle;
}

export async function findAnswer(
  app: App,
  id: string,
  handle: string,
): Promise<Answer | undefined> {
  const sealed = await findUse(await app.store.open(), keyOf(id, handle));
  const held = sealed ? await sealer(app).open(sealed) : undefined;
  return held && app.now() < held.keepUntil ? held : undefined;
}
