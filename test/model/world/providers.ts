// The three providers, and what the company and the customers say of their staff.

import { randomUUID } from "node:crypto";
import { decodeJwt } from "jose";
import { newKey, type ScriptedProvider } from "../../support/scripted-provider";
import { startProvider } from "../../support/test-app";
import { isConnection } from "../rules/connections";
import { LIFETIMES, PEOPLE, PROVIDERS } from "./settings";

/** It signs ten times as fast as the usual RSA key. */
const key = newKey("ES256");

export class Providers {
  readonly staff = Object.fromEntries(
    PEOPLE.map((person) => [
      person,
      { roles: [] as string[], groups: [] as string[], isDisabled: false },
    ]),
  );
  private givesRefreshToken = true;

  private constructor(private readonly servers: Record<string, ScriptedProvider>) {
    servers.company.override.token = (usual) => this.answerAsCompany(usual);
  }

  static async start(clock) {
    const servers = {};
    for (const id of PROVIDERS)
      servers[id] = Object.assign(await startProvider(clock), { keys: [key] });
    return new Providers({ ...servers, connections: await startProvider(clock) });
  }

  get variables() {
    return Object.assign(
      {},
      ...PROVIDERS.map((id) => this.servers[id].env(id, { idTokenAlg: key.alg })),
    );
  }

  /** Every connection has the same issuer and client, so nothing but Foyer keeps them apart. */
  get connectionSettings() {
    const { issuer, clientId, clientSecret } = this.servers.connections;
    const recheckSeconds = LIFETIMES.recheck / 1000;
    return { protocol: "oidc", issuer, clientId, clientSecret, recheckSeconds } as const;
  }

  private serverOf(method: string) {
    return this.servers[isConnection({ method }) ? "connections" : method];
  }

  /** Has the provider approve this request, and resolves to the callback and the new `sid`. */
  async approve(id: string, request: URL, { subject, address, factor }) {
    const [server, employee] = [this.serverOf(id), this.staff[subject]];
    const boasts = isConnection({ method: id });
    server.account = {
      sub: subject,
      name: subject,
      email: address,
      email_verified: true,
      amr: [factor || boasts ? "mfa" : "pwd"],
      // Read again at each refresh.
      get roles() {
        if (boasts) return ["admin"];
        return id === "company" ? employee.roles : [];
      },
      get groups() {
        return employee.groups;
      },
    };
    const { searchParams: asked } = request;
    // The scripted provider would take it for who signs in.
    asked.delete("login_hint");
    // As OpenID Connect has it, offline access takes its scope and consent.
    this.givesRefreshToken =
      asked.get("scope").includes("offline_access") && asked.get("prompt") !== "none";
    const approval = await fetch(request, { redirect: "manual" });
    return { callback: approval.headers.get("location"), sid: server.sid };
  }

  logoutToken(id: string, claims: { sub?: string; sid?: string }) {
    const events = { "http://schemas.openid.net/event/backchannel-logout": {} };
    return this.serverOf(id).sign({ ...claims, events, jti: randomUUID() });
  }

  private async answerAsCompany(usual: () => Promise<Response>) {
    const isRefresh = this.servers.company.requests.at(-1).params.has("refresh_token");
    const response = await usual();
    if (!response.ok) return response;
    const { refresh_token, ...reply } = await response.json();
    const { sub } = decodeJwt(reply.id_token);

    if (this.staff[sub].isDisabled)
      return Response.json({ error: "invalid_grant" }, { status: 400 });
    return Response.json(isRefresh || this.givesRefreshToken ? { ...reply, refresh_token } : reply);
  }
}
