import { readFile } from "node:fs/promises";
import { text } from "node:stream/consumers";
import type { SsoOverview } from "../../lib/admin/sso";
import type { WantedConnection } from "../../lib/features/sso/checks";
import type { Command, Options } from "./commands";
import { typedPath } from "./databases";
import type { Output } from "./output";

const OIDC_OPTIONS = ["issuer", "client-id", "client-secret", "recheck-seconds"] as const;

export const ssoCommands: Record<string, Command> = {
  "org-domain": {
    takes: ["<slug>", "<domain>"],
    options: ["remove"],
    about: "Vouch for an organization's domain, in place of a TXT record",
    isChange: true,
    async run({ organizations }, [slug = "", typed = ""], { remove }) {
      const { id } = await organizations.find({ slug });
      if (remove) {
        await organizations.sso.removeDomain(id, typed);
        return {
          result: { organizationId: id, removed: typed },
          lines: [`${slug} no longer has ${typed}.`],
        };
      }
      const domain = await organizations.sso.vouchForDomain(id, typed);
      return { result: { organizationId: id, domain }, lines: [`${slug} holds ${domain}.`] };
    },
  },

  "org-sso": {
    takes: ["<slug>"],
    options: [...OIDC_OPTIONS, "metadata", "open-registration", "off", "remove"],
    about: "Connect its provider and turn that on, or with no option show its URLs",
    isChange: true,
    async run({ organizations }, [slug = ""], options) {
      const [{ id }, { sso }] = [await organizations.find({ slug }), organizations];
      const wanted = await wantedIn(options);
      const tie = { opensRegistration: options["open-registration"] };
      if ([wanted || tie.opensRegistration, options.off, options.remove].filter(Boolean).length > 1)
        throw new Error("--off and --remove take no other option.");
      if (options.remove) await sso.removeConnection(id);
      else if (options.off) await sso.turnOff(id);
      else if (wanted) await sso.connect(id, wanted, tie);
      else if (tie.opensRegistration) await sso.turnOn(id, tie);
      return described(slug, await sso.find(id));
    },
  },

  "org-scim-token": {
    takes: ["<slug>"],
    about: "Create a token for its directory. The one before works for 7 more days",
    async run({ organizations }, [slug = ""]) {
      const result = await organizations.sso.createScimToken(
        (await organizations.find({ slug })).id,
      );
      return {
        result,
        lines: [
          `SCIM URL  ${result.url}`,
          `Token     ${result.token}`,
          "The token is not shown again.",
        ],
      };
    },
  },
};

async function wantedIn(options: Options): Promise<WantedConnection | undefined> {
  const { metadata, issuer, "client-secret": secret, "recheck-seconds": recheck } = options;
  const isOidc = OIDC_OPTIONS.some((name) => options[name] !== undefined);
  if (isOidc && metadata !== undefined)
    throw new Error(
      "Give --metadata for SAML, or --issuer, --client-id and --client-secret for OpenID Connect.",
    );
  if (isOidc)
    return {
      protocol: "oidc",
      issuer,
      clientId: options["client-id"],
      clientSecret: secret === "-" ? await text(process.stdin) : secret,
      recheckSeconds: recheck === undefined ? undefined : Number(recheck),
    };
  if (metadata === undefined) return undefined;
  if (/^https?:/i.test(metadata)) return { protocol: "saml", metadataUrl: metadata };
  return {
    protocol: "saml",
    metadata: await readFile(typedPath(metadata)),
  };
}

function described(
  slug: string,
  { connection, domains, urls: { oidc, saml } }: SsoOverview,
): Output {
  const protocol = connection?.settings.protocol;
  const proven = domains.flatMap(({ domain, isProven }) => (isProven ? domain : []));
  const lines = [
    connection
      ? `${slug} is connected to ${connection.host} by ${connection.status.protocol}, and that is ${connection.isOn ? "on" : "off"}.`
      : `${slug} has no connection.`,
    proven.length > 0
      ? `It is for ${proven.join(", ")}.`
      : "Nobody can sign in with one until it has a domain. See org-domain.",
  ];
  if (connection?.expiresAt)
    lines.push(
      `Its certificate is valid until ${new Date(connection.expiresAt).toISOString().slice(0, 10)}.`,
    );
  if (protocol !== "saml")
    lines.push(
      "For OpenID Connect:",
      `  Redirect URI             ${oidc.redirect}`,
      `  After signing out        ${oidc.afterSignOut}`,
      `  Back-channel logout URL  ${oidc.backChannel}`,
    );
  if (protocol !== "oidc")
    lines.push(
      "For SAML:",
      `  Reply URL (ACS)          ${saml.acs}`,
      `  Entity ID and metadata   ${saml.entityId}`,
      `  Logout URL               ${saml.signOut}`,
    );
  const result = {
    id: connection?.id,
    protocol,
    isOn: connection?.isOn ?? false,
    domains: proven,
    urls: { oidc, saml },
  };
  return { result, lines };
}
