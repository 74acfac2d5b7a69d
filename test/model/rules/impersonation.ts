// When an admin may view the app as a user, and what ends that: docs/impersonation.md.
import type { Visitor } from "../../support/visitor";
import { LIFETIMES } from "../world/settings";
import { allRolesOf, mustEnrol, requireRecent, rolesOf } from "./grants";
import { type Account, end, isLive, type Model, ownBehind, refuseIf, type Session } from "./model";

export const liveViews = ({ sessions }: Model) =>
  sessions.filter((one) => one.impersonator && isLive(one));

/** `own` is the admin's session, and `browser` has the cookie that the view comes with. */
export function beginView(model: Model, own: Session, account: Account, browser: Visitor) {
  requireRecent(model, own);
  refuseIf(account === own.account, "own_account", "user_is_admin");
  refuseIf(account.isDeleted, "user_unknown");
  refuseIf(allRolesOf(account).includes("admin"), "user_is_admin");
  refuseIf(account.isDisabled, "account_disabled");
  const view: Session = {
    ...{ account, browser, impersonator: own, impersonatorId: own.id, factor: own.factor },
    ...{ createdAt: model.now, seenAt: model.now, secret: model.secret, byPassword: false },
    name: model.newName(`${own.name}'s view`),
    method: "impersonation",
  };
  refuseIf(mustEnrol(model, view), "second_factor_required");
  end(
    liveViews(model).filter(({ impersonator }) => impersonator === own),
    "its admin began another",
  );
  model.sessions.push(view);
}

/** Call it once the admins' own sessions have been judged. */
export function endUnbackedViews(model: Model) {
  for (const view of liveViews(model)) {
    const [own, { account }] = [ownBehind(view), view];
    const endIf = (isSo: unknown, when: string) => isSo && end([view], when);
    view.factor = own?.factor;
    endIf(!own || !isLive(own), "its admin's session ended");
    endIf(own && !rolesOf(own).includes("admin"), "its admin lost that role");
    endIf(own && mustEnrol(model, own), "its admin had to set up a second factor");
    endIf(!model.settings.impersonation, "impersonation was turned off");
    endIf(model.now - view.createdAt > LIFETIMES.impersonation, "its hour was over");
    endIf(account.isDisabled || account.isDeleted, "its user was disabled or deleted");
    endIf(allRolesOf(account).includes("admin"), "its user became an admin");
    endIf(mustEnrol(model, view), "its user needed a second factor that its admin had not shown");
  }
}
