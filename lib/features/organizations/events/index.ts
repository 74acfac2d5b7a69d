// The table's rows for organizations. They have one more column, for the organization's own log.
import { invitationEvents } from "./invitations";
import { memberEvents } from "./members";
import { ownEvents } from "./own";
import { settingEvents } from "./settings";

export const organizationEvents = {
  ...memberEvents,
  ...invitationEvents,
  ...settingEvents,
  ...ownEvents,
};
