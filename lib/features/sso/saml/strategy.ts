// A SAML connection as the core sees any provider: it is sent to, and calls back.
import { CONNECTION_NAME, issuerOfConnection } from "../../../accounts/connections";
import { subject as subjectSchema, toProfile } from "../../../protocol/claims";
import { AuthError, invalidResponse, quote } from "../../../protocol/errors";
import { list } from "../../../protocol/fields";
import {
  commonOptions,
  defineEngine,
  type EngineContext,
  type ProviderDefinition,
} from "../../../protocol/provider";
import { randomToken } from "../../../protocol/random";
import * as saml from "../../../protocol/saml";
import type {
  Authentication,
  Authorization,
  AuthorizeRequest,
  CallbackRequest,
  LogoutRequest,
} from "../../../protocol/strategy";
import { withQuery } from "../../../protocol/urls";
import type { CachedDocument } from "../../../protocol/watch/cached-document";
import type { App } from "../../../runtime/app";
import { withGroupsAlone } from "../groups";
import type { ConnectedStrategy, Inspection } from "../provider";
import { type SamlSettings, samlUrl, serviceProvider } from "../records";
import { findAnswer } from "./answers";

export const METADATA_HEADERS = { accept: "application/samlmetadata+xml, application/xml, */*" };

const samlOptions = commonOptions.extend({ prompts: list });

export function samlDefinition(
  app: App,
  id: string,
  settings: SamlSettings,
): ProviderDefinition<SamlConnection> {
  const engine = defineEngine(
    "SAML",
    samlOptions,
    (_options, context) => new SamlConnection(app, id, settings, context),
  );
  return engine({
    name: CONNECTION_NAME,
    clientId: id,
    prompts: ["login"],
    headers: METADATA_HEADERS,
  });
}

/** A request's id is its attempt's state, so it needs no row, and any instance can check the answer. */
export const requestIdOf = (state: string): string => `_${state}`;

export class SamlConnection implements ConnectedStrategy {
  readonly sp: saml.ServiceProvider;
  readonly probe?: () => Promise<void>;
  private readonly document?: CachedDocument<saml.IdentityProvider>;

  constructor(
    private readonly app: App,
    private readonly id: string,
    private readonly settings: SamlSettings,
    { http, watch }: EngineContext,
  ) {
    this.sp = serviceProvider(app, id);
    const { metadataUrl: url, idp } = settings;
    if (!url) return;
    const parse = (body: string): saml.IdentityProvider => sameProvider(idp, body);
    const document = watch.document({ name: "discovery", url, http, parse });
    this.document = document;
    this.probe = async () => void (await document.refresh());
  }

  /** An outage of the metadata's URL stops no sign-in. */
  async idp(): Promise<saml.IdentityProvider> {
    return (await this.document?.get().catch(() => undefined)) ?? this.settings.idp;
  }

  /** Tries again with fresh metadata if no certificate fits, as after a rollover. */
  async withCertificates<T>(verify: (idp: saml.IdentityProvider) => Promise<T>): Promise<T> {
    const known = await this.idp();
    return verify(known).catch(async (error: unknown) => {
      const mayBeNew = error instanceof AuthError && error.code === "token_signature_invalid";
      const fresh =
        mayBeNew && (await this.document?.refetchAfterMiss("stranger").catch(() => undefined));
      if (!fresh || fresh === known) throw error;
      return verify(fresh);
    });
  }

  async authorize({ loginHint, prompt, query }: AuthorizeRequest): Promise<Authorization> {
    // Its own, since a preview's would not fit in RelayState.
    const state = randomToken();
    const isForced = prompt === "login";
    const { url, fields } = await this.request(state, isForced, loginHint);
    const viaForm = withQuery(samlUrl(this.app, this.id, "send"), {
      state,
      forced: isForced ? "1" : undefined,
    });
    const remember = query?.has("restarted") ? { restartedAt: String(this.app.now()) } : {};
    return { url: fields ? viaForm : url, state, remember };
  }

  async request(
    state: string,
    isForced: boolean,
    loginHint?: string,
  ): ReturnType<typeof saml.signOnRequest> {
    const request = {
      id: requestIdOf(state),
      relayState: state,
      loginHint,
      isForced,
      now: this.app.now(),
    };
    return saml.signOnRequest(await this.idp(), this.sp, request);
  }

  async callback(request: CallbackRequest): Promise<Authentication> {
    return (await this.inspect(request)).proof;
  }

  async inspect({ params, state }: CallbackRequest): Promise<Inspection> {
    const answer = await findAnswer(this.app, this.id, params.get("answer") ?? "");
    if (!answer) throw new AuthError("attempt_expired", "the provider's answer is no longer kept");
    if ("code" in answer) throw new AuthError(answer.code, answer.detail);
    const { attributes, id, inResponseTo, expiresAt, ...session } = answer.assertion;
    if (inResponseTo !== requestIdOf(state))
      throw new AuthError("state_mismatch", "The response answers another request.");
    const { subjectName: subject, emailName: email, groupsName } = this.settings;
    const { groups, ...claims } = saml.personIn(answer.assertion, {
      subject,
      email,
      groups: groupsName,
    });
    const proof = {
      ...withGroupsAlone(toProfile({ ...claims, email_verified: true }), groups),
      issuer: issuerOfConnection(this.id),
      sid: subjectSchema.safeParse(session.sessionIndex).data,
      // What a logout request has to repeat.
      idToken: JSON.stringify(session),
      oneTime: { key: `${this.id} ${id}`, expiresAt },
    };
    return { proof, received: { NameID: session.nameId, ...attributes } };
  }

  async endSession({ idToken }: LogoutRequest): Promise<string | undefined> {
    const session: Partial<saml.Assertion> = JSON.parse(idToken ?? "{}");
    const { nameId } = session;
    if (!this.settings.signsOut || !nameId) return undefined;
    const request = { ...session, nameId, id: requestIdOf(randomToken()), now: this.app.now() };
    return saml.signOutUrl(await this.idp(), this.sp, request);
  }
}

/** People's identities are those of one provider, so its URL cannot make it another. */
function sameProvider({ entityId }: saml.IdentityProvider, body: string): saml.IdentityProvider {
  const idp = saml.parseMetadata(body);
  if (idp.entityId === entityId) return idp;
  throw invalidResponse(
    `The metadata is now that of ${quote(idp.entityId)}, and not of ${quote(entityId)}.`,
  );
}
