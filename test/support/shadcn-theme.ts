const TOKENS = {
  background: ["#fdf6ec", "#1c1024"],
  foreground: ["#2b1b0e", "#f6eefc"],
  card: ["#fffdf8", "#281833"],
  "card-foreground": ["#2b1b0e", "#f6eefc"],
  popover: ["#fffdf8", "#281833"],
  "popover-foreground": ["#2b1b0e", "#f6eefc"],
  // Nearly white in the dark, as in shadcn/ui's default theme.
  primary: ["#7a2e0e", "#eadcf8"],
  "primary-foreground": ["#fff8f0", "#281833"],
  secondary: ["#f3e6d2", "#382547"],
  "secondary-foreground": ["#2b1b0e", "#f6eefc"],
  muted: ["#f3e6d2", "#382547"],
  "muted-foreground": ["#66513c", "#c0aed0"],
  accent: ["#f5dcb8", "#46305a"],
  "accent-foreground": ["#2b1b0e", "#f6eefc"],
  destructive: ["#a8102a", "#ffa0b0"],
  border: ["#e4d2b6", "#46305a"],
  input: ["#cdb590", "#624878"],
  ring: ["#7a2e0e", "#c0aed0"],
};

export type Scheme = "light" | "dark";

export const themeTokens = (scheme: Scheme) =>
  Object.fromEntries(
    Object.entries(TOKENS).map(([name, [light, dark]]) => [name, scheme === "dark" ? dark : light]),
  );

/** A token as the browser reports it. */
export function themeColor(name: string, scheme: Scheme) {
  const channels = themeTokens(scheme)[name].match(/\w\w/g);
  return `rgb(${channels.map((hex) => Number.parseInt(hex, 16)).join(", ")})`;
}

const declarations = (scheme: Scheme) =>
  Object.entries(themeTokens(scheme))
    .map(([name, value]) => `--${name}: ${value};`)
    .join("\n");

/** Colours of our own, in every kind of block that a shadcn/ui theme comes with. */
export const SHADCN_THEME = `
@custom-variant dark (&:is(.dark *));
:root { --radius: 2px; ${declarations("light")} }
.dark { ${declarations("dark")} }
@theme inline {
  ${Object.keys(TOKENS)
    .map((name) => `--color-${name}: var(--${name});`)
    .join("\n")}
  --radius-md: calc(var(--radius) * 0.8);
  --radius-lg: var(--radius);
  --radius-xl: calc(var(--radius) * 1.4);
}
@layer base {
  * { @apply border-border outline-ring/50; }
  body { @apply bg-background text-foreground; }
}
`;
