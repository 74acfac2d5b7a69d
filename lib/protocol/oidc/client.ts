import { mappedProfile } from "../claim-names";
import { type Profile, subject } from "../claims";
import { digestOf } from "../digest";
import { AuthError, withAdvice } from "../errors";
import { probeEndpoint } from "../http";
import { at, type JsonObject } from "../json";
import { decode } from "../jwt/verify";
import { apiContext } from "../oauth2/api";
import { authorizationCode, authorizationParams } from "../oauth2/authorization";
import { authenticateClient, requireCredentials } from "../oauth2/client-auth";
import { type Grant, TokenEndpoint } from "../oauth2/token-endpoint";
import type { EngineContext } from "../provider";
import { randomToken } from "../random";
import { revokeWithLiveToken } from "../revocation";
import {
  type Authentication,
  type Authorization,
  type AuthorizeRequest,
  type CallbackRequest,
  type Keep,
  type LogoutNotice,
  type LogoutRequest,
  NO_CALLBACK,
  type OnRefresh,
  type Strategy,
  type Tokens,
} from "../strategy";
import { withQuery } from "../urls";
import { refuseSharedSubject, withListedEmail } from "./b2c-claims";
import type { Metadata } from "./discovery";
import type { OidcOptions } from "./options";
import { ProfileSources } from "./profile-sources";
import { OpenIdServer } from "./server";
import {
  checkAnswersRequest,
  checkIdToken,
  checkLogoutToken,
  checkSamePerson,
  fingerprint,
  type IdTokenClaims,
} from "./token-checks";
import { mergeClaims } from "./userinfo";

/** The code flow of OpenID Connect. Each step can also be called on its own. */
export class OidcClient implements Strategy {
  readonly server: OpenIdServer;
  readonly options: OidcOptions;
  private readonly sources: ProfileSources;

  constructor(
    options: OidcOptions,
    private readonly context: EngineContext,
  ) {
    requireCredentials(options);
    const scopes = `${options.defaultScope} ${options.scope}`.split(/[\s,]+/).filter(Boolean);
    this.options = { ...options, scope: [...new Set(scopes)].join(" ") };
    this.server = new OpenIdServer(options, context);
    this.sources = new ProfileSources(this.options, context, this.server);
  }

  async authorize(request: AuthorizeRequest): Promise<Authorization> {
    const { options } = this;
    const metadata = await this.server.ready();
    const nonce = await this.newNonce();
    const { params: common, verifier } = await authorizationParams(options, request);
    const params = {
      ...common,
      nonce,
      max_age: options.maxAgeSeconds?.toString(),
      acr_values: options.acrValues.join(" ") || undefined,
    };

    const remember = { verifier, nonce };
    if (!options.par && !metadata.require_pushed_authorization_requests) {
      return { url: withQuery(metadata.authorization_endpoint, params), remember };
    }
    const parUrl = metadata.pushed_authorization_request_endpoint;
    if (!parUrl)
      throw new AuthError("provider_misconfigured", "PAR is on, but there is no PAR endpoint");
    const request_uri = await this.tokenEndpoint(metadata)
      .push(parUrl, params)
      .catch(this.blamePkce);
    const pushed = { client_id: await options.clientId(), request_uri };
    return { url: withQuery(metadata.authorization_endpoint, pushed), remember };
  }

  async callback(request: CallbackRequest): Promise<Authentication> {
    const { tokens, idToken } = await this.fetchTokens(request).catch(this.blamePkce);
    if (!idToken) throw new AuthError("id_token_missing");
    const verified = await this.validateIdToken(idToken, request.remembered);
    const profile = await this.profileOf(verified, tokens, request);
    refuseSharedSubject(profile.claims.sub);
    return {
      issuer: await this.canonicalIssuer(verified),
      ...profile,
      tokens,
      idToken,
      sid: subject.safeParse(verified.sid).data,
    };
  }

  /** Checks the callback and redeems its code. The ID token is not yet verified. */
  async fetchTokens(request: CallbackRequest): Promise<Grant> {
    const metadata = await this.server.ready();
    const code = authorizationCode(request, {
      required:
        this.options.requireIss || metadata.authorization_response_iss_parameter_supported === true,
      matches: (iss) => this.server.isIssuer(iss, metadata),
    });
    const { tokens, ...grant } = await this.tokenEndpoint(metadata).redeem(code, request);
    const first = grant.idToken && fingerprint(decode(grant.idToken).claims);
    return { ...grant, tokens: { ...tokens, remembered: { ...tokens.remembered, ...first } } };
  }

  async validateIdToken(idToken: string, { nonce }: { nonce?: string }): Promise<IdTokenClaims> {
    const { jwt, expected } = await this.server.verify(idToken);
    const claims = checkIdToken(jwt, expected);
    checkAnswersRequest(claims, { ...this.options, nonce }, expected);
    return claims;
  }

  fetchUserinfo(tokens: Tokens, expectedSubject: string): Promise<JsonObject> {
    return this.sources.userinfo(tokens, expectedSubject);
  }

  async refresh(old: Tokens, keep?: Keep, onRefresh?: OnRefresh): Promise<Tokens> {
    const endpoint = this.tokenEndpoint(await this.server.ready());
    const { tokens, idToken } = await endpoint.refresh(old, keep);
    const { inDoubt, ...first } = old.remembered ?? {};
    if (idToken) {
      // A grant whose ID token has failed gives out nothing until another one passes.
      const remembered = { ...first, inDoubt: "true" };
      keep?.({ ...old, refreshToken: tokens.refreshToken, remembered });
      const { jwt, expected } = await this.server.verify(idToken);
      const verified = checkIdToken(jwt, expected);
      checkSamePerson(verified, first);
      onRefresh?.(() => this.profileOf(verified, tokens, NO_CALLBACK));
    } else if (inDoubt) {
      throw new AuthError("id_token_missing", "the last one was not verified, so one is needed");
    } else {
      onRefresh?.(() => this.profileFromUserinfo(tokens, JSON.parse(first.sub ?? "null")));
    }
    return { ...tokens, remembered: first };
  }

  async revoke(tokens: Tokens, subject: string): Promise<void> {
    const { options, context } = this;
    const metadata = await this.server.metadata();
    const { revoke } = options;
    if (revoke) {
      const api = await apiContext("revoke", options, context, metadata.issuer);
      await revokeWithLiveToken(tokens, context.now(), this.refresh.bind(this), (live) =>
        revoke({ ...api, tokens: live, subject }),
      );
    } else if (metadata.revocation_endpoint) {
      await this.tokenEndpoint(metadata).revoke(metadata.revocation_endpoint, tokens);
    }
  }

  async endSession({ idToken, returnUrl }: LogoutRequest): Promise<string | undefined> {
    const { options } = this;
    const url = options.logout && (await this.server.metadata()).end_session_endpoint;
    if (!url) return undefined;
    const params = {
      client_id: await options.clientId(),
      id_token_hint: idToken,
      post_logout_redirect_uri: options.postLogoutRedirectUri ?? returnUrl,
    };
    return withQuery(url, options.endSessionParams?.(params) ?? params);
  }

  async verifyLogoutToken(token: string): Promise<LogoutNotice> {
    const { jwt, expected } = await this.server.verify(token, undefined, "stranger");
    const target = checkLogoutToken(jwt, expected);
    // Identities are stored under the mapped subject, so the token's own would match nobody.
    const { sub: mappedFrom } = this.options.claimNames;
    if (mappedFrom) target.subject = subject.safeParse(at(jwt.claims, mappedFrom)).data;
    if (!target.subject && !target.sid) throw new AuthError("logout_target_missing");
    const id = JSON.stringify([jwt.claims.iss, expected.clientId, jwt.claims.jti ?? jwt.claims]);
    const acceptedSeconds = expected.idTokenMaxAgeSeconds + 2 * expected.clockToleranceSeconds;
    const oneTime = {
      key: digestOf(id),
      expiresAt: Math.ceil((expected.nowSeconds + acceptedSeconds) * 1000),
    };
    return { issuer: await this.canonicalIssuer(jwt.claims), ...target, oneTime };
  }

  isIssuer(iss: string): boolean {
    return this.server.isIssuer(iss);
  }

  warmUp(): Promise<void> {
    return this.server.warmUp();
  }

  async probe(): Promise<"not_found" | undefined> {
    return this.tokenEndpoint(await this.server.metadata()).probe();
  }

  async probeProfile(): Promise<boolean | "not_found"> {
    const url = (await this.server.metadata()).userinfo_endpoint;
    if (!url) return false;
    return (await probeEndpoint(this.context.http, url)) ?? true;
  }

  probeDiscovery(): Promise<boolean> {
    return this.server.probeDiscovery();
  }

  /** Throws if the client's credentials cannot be put together. They are sent nowhere. */
  async checkCredentials(): Promise<void> {
    await authenticateClient(this.options, this.context, await this.server.metadata());
  }

  private async profileOf(
    verified: IdTokenClaims,
    tokens: Tokens,
    request: CallbackRequest,
  ): Promise<Profile> {
    const { allow } = this.options;
    if (allow && !(await allow(verified)))
      throw new AuthError("account_not_allowed", "the provider's allow option");
    return this.profileIn(await this.sources.gather(verified, tokens), request);
  }

  /** A claim that userinfo lacks may be one that only ID tokens have, so its absence proves nothing. */
  private async profileFromUserinfo(tokens: Tokens, subject: string): Promise<Profile | undefined> {
    const { userinfo, rolesClaim = "groups" } = this.options;
    if (userinfo === "never" || !(await this.server.metadata()).userinfo_endpoint) return undefined;
    const profile = this.profileIn([{}, await this.sources.userinfo(tokens, subject)], NO_CALLBACK);
    return at(profile.additionalClaims, rolesClaim) === undefined ? undefined : profile;
  }

  private profileIn(sources: [JsonObject, JsonObject], request: CallbackRequest): Profile {
    const { normalize = withListedEmail, claimNames } = this.options;
    const normalized = normalize(mergeClaims(...sources), request);
    return mappedProfile(normalized, sources, claimNames, this.context);
  }

  private tokenEndpoint(metadata: Metadata): TokenEndpoint {
    return new TokenEndpoint(this.options, this.context, metadata);
  }

  private async newNonce(): Promise<string | undefined> {
    const { nonce } = this.options;
    if (typeof nonce === "boolean") return nonce ? randomToken() : undefined;
    const given = await nonce();
    if (given && typeof given === "string") return given;
    throw new AuthError("provider_misconfigured", "the nonce function returned no text");
  }

  /** Entra and Cognito take PKCE without announcing it, so it is never turned off on this evidence. */
  private readonly blamePkce = async (error: unknown): Promise<never> => {
    if (!(error instanceof AuthError && error.detail.includes("invalid_request"))) throw error;
    const offered = (await this.server.metadata()).code_challenge_methods_supported;
    if (!this.options.pkce || offered?.includes("S256")) throw error;
    throw withAdvice(
      error,
      `The provider does not announce PKCE. Turn it on there, or set ${this.context.nameOf("pkce")}=false`,
    );
  };

  private async canonicalIssuer(claims: JsonObject): Promise<string> {
    return (
      this.options.issuerOf?.(claims) ??
      this.options.canonicalIssuer ??
      (await this.server.metadata()).issuer
    );
  }
}
