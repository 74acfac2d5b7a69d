import type { Settings } from "../../config/settings";
import { pathWith } from "../../session/return-to";
import { reportRefused } from "../refused-attempts";
import { fieldsOf, isFromOurSite } from "../requests";
import { errorCodeIn, redirect, refusal } from "../responses";
import type { Flow } from "../route";
import { settleDraft } from "./draft";
import { landingOf, withQuery } from "./landing";
import { type Submission, submissionIn } from "./submission";

const NEEDS_SIGN_IN = ["unauthenticated", "reauthentication_required", "link_session_changed"];

/** For a route that <Form> posts to. It then keeps a draft and comes back to it, as a server action does. */
export function formRoute<Context>(flow: Flow<Context>): Flow<Context> {
  return async (app, request, context) => {
    const isOurs = isFromOurSite(request.headers, app.settings);
    const submission = isOurs ? submissionIn(await fieldsOf(request)) : undefined;
    if (!submission) return flow(app, request, context);

    const response = await flow(app, request, context).catch(async (cause: unknown) =>
      refusal(await reportRefused(app, "request", "request refused", cause)),
    );
    const target = await wayBack(app.settings, submission, response);
    if (!target) {
      const settled = settleDraft(app.settings, request.headers, submission);
      if (settled) response.headers.append("set-cookie", settled);
      return response;
    }
    const { url, cookie } = landingOf(app.settings, request.headers, submission, target);
    return redirect(url, [...response.headers.getSetCookie(), ...(cookie ? [cookie] : [])]);
  };
}

/** Undefined for a success. A route does not know which page its form is on, so this names it. */
async function wayBack(
  settings: Settings,
  submission: Submission,
  response: Response,
): Promise<string | undefined> {
  const url = URL.parse(response.headers.get("location") ?? "");
  const query = url?.origin === settings.origin ? Object.fromEntries(url.searchParams) : {};
  const { error = await errorCodeIn(response), provider } = query;
  if (!error) return undefined;
  if (!NEEDS_SIGN_IN.includes(error)) return withQuery(submission.page, { error, provider });
  return pathWith("/login", { error, returnTo: submission.page });
}
