// The three providers, and what the company says of its staff.
import { randomUUID } from "node:crypto";
import { decodeJwt } from "jose";
import { newKey, type ScriptedProvider } from "../../support/scripted-provider";
import { startProvider } from "../../support/test-app";
import { PEOPLE, PROVIDERS } from "./settings";

/** It signs ten times as fast as the usual RSA key. */
const key = newKey("ES256");

export class Providers {
  readonly staff = Object.fromEntries(
    PEOPLE.map((person) => [person, { roles: [] as string[], isDisabled: false }]),
  );
  private givesRefreshToken = true;

  private constructor(private readonly servers: Record<string, ScriptedProvider>) {
    servers.company.override.token = (usual) => this.answerAsCompany(usual);
  }

  static async start(clock) {
    const servers = {};
    for (const id of PROVIDERS)
      servers[id] = Object.assign(await startProvider(clock), { keys: [key] });
    return new Providers(servers);
  }

  get variables() {
    return Object.assign(
      {},
      ...PROVIDERS.map((id) => this.servers[id].env(id, { idTokenAlg: key.alg })),
    );
  }

  /** Has the provider approve this request, and resolves to the callback and the new `sid`. */
  async approve(id: string, request: URL, { subject, address, factor }) {
    const [server, employee] = [this.servers[id], this.staff[subject]];
    server.account = {
      sub: subject,
      name: subject,
      email: address,
      email_verified: true,
      amr: [factor ? "mfa" : "pwd"],
      // Read again at each refresh.
      get roles() {
        return id === "company" ? employee.roles : [];
      },
    };
    const { searchParams: asked } = request;
    // As OpenID Connect has it, offline access takes its scope and consent.
    this.givesRefreshToken =
      asked.get("scope").includes("offline_access") && asked.get("prompt") !== "none";
    const approval = await fetch(request, { redirect: "manual" });
    return { callback: approval.headers.get("location"), sid: server.sid };
  }

  logoutToken(id: string, claims: { sub?: string; sid?: string }) {
    const events = { "http://schemas.openid.net/event/backchannel-logout": {} };
    return this.servers[id].sign({ ...claims, events, jti: randomUUID() });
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
