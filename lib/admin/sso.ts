import type { Actor } from "../changes/actor";
import { removeDomain, vouchForDomain } from "../features/domains/manage";
import { type Domain, domainOfRow, listDomains } from "../features/domains/records";
import { requireOn } from "../features/domains/set-up";
import { changeOrganization } from "../features/organizations/change";
import type { OrganizationEdit } from "../features/organizations/state";
import type { TieOptions } from "../features/organizations/tie";
import { createDirectoryToken } from "../features/scim/tokens";
import type { WantedConnection } from "../features/sso/checks";
import { removeConnection, saveConnection, turnOff, turnOn } from "../features/sso/manage";
import { findSlot } from "../features/sso/records";
import {
  type ConnectionUrls,
  type ConnectionView,
  urlsOf,
  viewConnection,
} from "../features/sso/view";
import { asciiDomain } from "../mail/email-key";
import { english } from "../messages/translator";
import { cleanText } from "../protocol/claims";

export interface SsoOverview {
  domains: Domain[];
  /** For its provider. They are known before it has one. */
  urls: ConnectionUrls;
  connection?: ConnectionView;
}

/** What the app's admins can do for an organization's domains, single sign-on and directory. Each takes its id. */
export class SsoAdmin {
  constructor(private readonly actor: Actor) {}

  /** Throws `feature_off` unless single sign-on or directories are on. */
  async find(id: string): Promise<SsoOverview> {
    const { app } = this.actor;
    requireOn(app, "sso", "scim");
    const db = await app.store.open();
    const slot = await findSlot(db, id);
    return {
      domains: (await listDomains(db, id)).map(domainOfRow),
      urls: urlsOf(app, slot.id),
      connection:
        app.settings.sso && slot.connection
          ? await viewConnection(app, slot.connection, english)
          : undefined,
    };
  }

  /** In place of its TXT record. Resolves to the domain as it is stored. */
  vouchForDomain(id: string, domain: string): Promise<string> {
    return vouchForDomain(this.actor, id, domain);
  }

  removeDomain(id: string, domain: string): Promise<void> {
    return this.change(id, removeDomain(asciiDomain(cleanText(domain))));
  }

  /** Saves its connection, or what is given of it, and turns it on with no test. */
  async connect(id: string, wanted: WantedConnection, options?: TieOptions): Promise<void> {
    await saveConnection(this.actor, id, wanted);
    await this.turnOn(id, options);
  }

  turnOn(id: string, options?: TieOptions): Promise<void> {
    return turnOn(this.actor, id, undefined, options);
  }

  turnOff(id: string): Promise<void> {
    return this.change(id, turnOff());
  }

  removeConnection(id: string, connectionId?: string): Promise<void> {
    return this.change(id, removeConnection(connectionId));
  }

  /** The one before it goes on working for a while. */
  createScimToken(id: string): Promise<{ url: string; token: string }> {
    return createDirectoryToken(this.actor, id);
  }

  private async change(id: string, edit: OrganizationEdit): Promise<void> {
    await changeOrganization(this.actor, id, { isWhole: true }, edit);
  }
}
