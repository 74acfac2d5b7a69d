export const HELPDESK = {
  roles: ["agent", "billing"],
  roleLabels: {
    agent: { en: "Agent", de: "Bearbeiter" },
    billing: { en: "Billing", de: "Abrechnung" },
  },
  permissions: {
    "tickets:read": ["owner", "admin", "member"],
    "tickets:reply": ["admin", "agent"],
    "invoices:read": ["owner", "billing"],
  },
  events: {
    "ticket.closed": {
      label: { en: "Ticket closed", de: "Ticket geschlossen" },
      text: { en: "{actor} closed {subject}", de: "{actor} hat {subject} geschlossen" },
    },
    // As one of Foyer's is named.
    removed: { label: "Ticket removed", text: "{actor} binned {subject}, as {detail}" },
  },
};
