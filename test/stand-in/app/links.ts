export const navigation = [
  { label: "dashboard.title", href: "/dashboard" },
  { label: "settings.title", href: "/settings" },
];

export const legal = [{ label: "Terms", href: "/terms" }];
