import type { EventRows } from "../../../changes/event";
import { OWN_PREFIX } from "../log";

interface OwnEvents {
  /** One that the app has declared, and has written with `logEvent`. */
  app_event: Record<"organizationId" | "name" | "actor" | "subject" | "detail", string> & {
    /** Absent for a job. */
    userId?: string;
  };
}

declare module "../../../changes/event" {
  interface EventKinds extends OwnEvents {}
}

export const ownEvents: EventRows<OwnEvents> = {
  app_event: {
    isOpenToImpersonator: true,
    organizationLog: ({ organizationId: id, name, actor, subject, detail }) => [
      { id, event: `${OWN_PREFIX}${name}`, actor, subject, detail },
    ],
    trail: ({ organizationId, userId, name, subject }) => ({
      organizationId,
      userId,
      detail: subject ? `${name}: ${subject}` : name,
    }),
  },
};
