interface Link {
  /** Any text, or the key of a message in lib/messages/en.ts. */
  label: string;
  /** A path in this app, or a full URL. */
  href: string;
}

/** In the header of every protected page. */
export const navigation: Link[] = [
  { label: "dashboard.title", href: "/dashboard" },
  { label: "settings.title", href: "/settings" },
];

/** Under the login form and the home page, such as { label: "Privacy", href: "/privacy" }. Make those pages public. */
export const legal: Link[] = [];
