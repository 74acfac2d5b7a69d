import type { ReactNode } from "react";
import { type ApiToken, getSharedTranslator, type Translator } from "@/lib/auth/pages";
import { AppOrigin, AppScopes } from "./app-details";
import { Badge } from "./badge";
import { Confirm } from "./confirm-dialog";
import { Icon } from "./icon";
import { isolated } from "./isolated";
import { Row } from "./section";
import { TimeAgo } from "./time-ago";

interface Props {
  token: ApiToken;
  now: number;
  /** Absent if the reader may not. */
  revoke?(form: FormData): Promise<void>;
  fields?: Record<string, string>;
  /** In place of its organization's own, where two have the same. Null leaves it out. */
  organizationName?: string | null;
  /** In a list of many users': whose it is, as `holderName` gives it, and the URL of their page. */
  holder?: { name: string; href?: string };
}

/** A personal token, or a connected app. */
export async function GrantRow(props: Props): Promise<ReactNode> {
  const t = await getSharedTranslator();
  const { token, now, revoke, holder, organizationName = token.organization?.name } = props;
  const { name, client, scopes, createdAt, expiresAt, lastUsedAt, refusal, isOver } = token;
  const isExpired = refusal === "expired" || (expiresAt !== null && expiresAt <= now);
  const advice = !isExpired && adviceFor(token, t);
  const time = (at: number) => ({ time: <TimeAgo at={at} now={now} /> });
  return (
    <Row
      lead={<Icon name={client ? "blocks" : "key"} />}
      title={
        <>
          {/* Clipped, or a name with stacked accents could cover the lines around it. */}
          <bdi className="min-w-0 overflow-clip">{name}</bdi>
          {isExpired && <Badge tone="bad">{t("tokens.expired")}</Badge>}
          {advice && <Badge tone="bad">{t(isOver ? "tokens.ended" : "tokens.suspended")}</Badge>}
          {organizationName && <Badge tone="accent">{organizationName}</Badge>}
          {!client && scopes.map((scope) => <Badge key={scope}>{scope}</Badge>)}
        </>
      }
      action={
        <>
          {revoke && (
            // An app's lines need all of a phone's width.
            <div className={client && "flex justify-end max-sm:order-last max-sm:basis-full"}>
              <Revoke {...props} revoke={revoke} />
            </div>
          )}
          {/* On a line of its own, since a phone has no room beside the button. It speaks to its user. */}
          {advice && !holder && (
            <p className="basis-full ps-12 text-[0.8125rem] text-warning">{advice}</p>
          )}
        </>
      }
    >
      {holder && (
        <p className="text-foreground">
          {holder.href ? (
            <a href={holder.href} className="link">
              {holder.name}
            </a>
          ) : (
            holder.name
          )}
        </p>
      )}
      {client && (
        <>
          <p>
            <AppOrigin {...client} />
          </p>
          <AppScopes scopes={scopes} />
          <span>{t.rich("apps.connected", time(createdAt))} · </span>
        </>
      )}
      <span>{lastUsedAt ? t.rich("tokens.used", time(lastUsedAt)) : t("tokens.unused")}</span>
      {!client && !isExpired && !refusal && (
        <span> · {expiresAt ? t.rich("tokens.expires", time(expiresAt)) : t("tokens.lasts")}</span>
      )}
    </Row>
  );
}

function adviceFor({ refusal, client, organization }: ApiToken, t: Translator): string | undefined {
  if (!refusal || refusal === "expired") return undefined;
  if (!client) return t(`tokens.refusal.${refusal}`);
  if (refusal === "unbacked" || refusal === "second_factor_skipped") return t("apps.refusal.ended");
  if (refusal === "feature_off" && organization) return t("apps.refusal.organization_off");
  return t(`apps.refusal.${refusal}`);
}

async function Revoke({
  token: { id, name, client },
  revoke,
  fields,
  holder,
}: Props & Required<Pick<Props, "revoke">>): Promise<ReactNode> {
  const t = await getSharedTranslator();
  const told = client?.host ? `${name} (${client.host})` : name;
  return (
    <Confirm
      label={t("tokens.revoke.button")}
      fullLabel={
        holder
          ? t("tokens.revoke.labelOf", { name: told, user: holder.name })
          : t("tokens.revoke.label", { name: told })
      }
      question={t("tokens.revoke.question", { name: client ? isolated(name) : name })}
      action={revoke}
      fields={{ ...fields, id, ...(client && { app: "1" }) }}
    >
      {client && (
        <span className="mb-2 block">
          <AppOrigin {...client} />
        </span>
      )}
      {holder && `${t("tokens.whose", { user: holder.name })} `}
      {t(client ? "apps.revoke.text" : "tokens.revoke.text")}
    </Confirm>
  );
}
