import { afterResponse } from "../runtime/after-response";
import { bestEffort } from "../runtime/failures";
import type { Actor } from "./actor";

/** A person does not wait for it. The command line and a job do, since they may end with their work. */
export async function afterwards(
  { app, session, admin }: Actor,
  event: string,
  work: () => unknown,
): Promise<void> {
  if (session || admin?.id) afterResponse(app, event, work);
  else await bestEffort(app, event, work);
}
