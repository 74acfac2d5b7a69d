import { subject } from "../claims";
import { AuthError, withAdvice } from "../errors";
import type { Reply } from "../http";
import { at, type JsonObject } from "../json";
import { bearer } from "../oauth2/api";
import { acceptedObject } from "../oauth2/replies";
import type { EngineContext } from "../provider";
import type { Tokens } from "../strategy";
import type { OidcOptions } from "./options";
import type { OpenIdServer } from "./server";
import { checkAccessToken, checkSignedUserinfo, type IdTokenClaims } from "./token-checks";
import { lackingClaims } from "./userinfo";

/** Where claims come from besides the ID token: userinfo and, for roles, the access token. */
export class ProfileSources {
  private hasUserinfoAnswered = false;

  constructor(
    private readonly options: OidcOptions,
    private readonly context: EngineContext,
    private readonly server: OpenIdServer,
  ) {}

  /** The claims from signed tokens, and those from userinfo. */
  async gather(verified: IdTokenClaims, tokens: Tokens): Promise<[JsonObject, JsonObject]> {
    const { options, context } = this;
    const signed = { ...verified, ...(await this.rolesFromAccessToken(verified, tokens)) };
    if (options.userinfo === "always") return [signed, await this.userinfo(tokens, verified.sub)];

    const lacking = options.userinfo === "never" ? [] : lackingClaims(signed, options);
    if (lacking.length === 0 || !(await this.server.metadata()).userinfo_endpoint)
      return [signed, {}];
    let status: number | undefined;
    const noteStatus = (reply: Reply): void => {
      status = reply.status;
    };
    try {
      return [signed, await this.userinfo(tokens, verified.sub, noteStatus)];
    } catch (error) {
      if (!(error instanceof AuthError && error.code === "profile_refused")) throw error;
      const never = `${context.nameOf("userinfo")}=never`;
      if (!this.isUsualRefusal(lacking, tokens, status))
        throw withAdvice(error, `If the ID token has all that you need, set ${never}`);
      context.watch.notice(
        `Userinfo was refused, so people sign in without ${lacking.join(", ")}. ${never} saves the call`,
      );
      return [signed, {}];
    }
  }

  async userinfo(
    tokens: Tokens,
    expectedSubject: string,
    onReply?: (reply: Reply) => void,
  ): Promise<JsonObject> {
    const { userinfoAlg } = this.options;
    const url = (await this.server.metadata()).userinfo_endpoint;
    if (!url) throw new AuthError("provider_misconfigured", "there is no userinfo endpoint");
    if (!tokens.accessToken) throw new AuthError("profile_refused", "there is no access token");

    const headers = { ...bearer(tokens), accept: "application/json, application/jwt" };
    let claims = await this.context.http("profile", url, { headers }, (reply) => {
      onReply?.(reply);
      return reply.ok && reply.headers.get("content-type")?.includes("application/jwt")
        ? reply.text.trim()
        : acceptedObject(reply, "profile_refused");
    });
    if (typeof claims === "string") {
      const { jwt, expected } = await this.server.verify(claims, userinfoAlg);
      claims = checkSignedUserinfo(jwt, expected);
    } else if (userinfoAlg) {
      throw new AuthError(
        "token_algorithm_refused",
        `userinfo is not signed, expected ${userinfoAlg}`,
      );
    }
    if (subject.safeParse(claims.sub).data !== expectedSubject)
      throw new AuthError("userinfo_subject_mismatch");
    this.hasUserinfoAnswered = true;
    return claims;
  }

  /**
   * Azure AD B2C gives no access token, and ADFS answers 401 to its own. Any other refusal may hide
   * a claim that the developer's hooks would turn someone away for.
   */
  private isUsualRefusal(lacking: string[], tokens: Tokens, status?: number): boolean {
    const lacksRoles = lacking.some(
      (name) => name === "groups" || name === this.options.rolesClaim,
    );
    if (lacksRoles || this.hasUserinfoAnswered) return false;
    if (!tokens.accessToken) return true;
    return lacking.join() === "email_verified" && status === 401;
  }

  private async rolesFromAccessToken(claims: IdTokenClaims, tokens: Tokens): Promise<JsonObject> {
    const { rolesClaim, rolesInAccessToken } = this.options;
    if (!rolesClaim || !rolesInAccessToken || at(claims, rolesClaim) !== undefined) return {};
    try {
      const { jwt, expected } = await this.server.verify(tokens.accessToken ?? "");
      const roles = at(checkAccessToken(jwt, expected, claims.sub), rolesClaim);
      return roles === undefined ? {} : { [rolesClaim]: roles };
    } catch (error) {
      // An outage must not pass for the loss of someone's roles.
      if (!(error instanceof AuthError) || error.failure) throw error;
      this.context.watch.notice(
        `No roles are read from an access token that fails (${error.code})`,
      );
      return {};
    }
  }
}
