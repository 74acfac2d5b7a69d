/** The app's name and colours. Every tint on the pages is mixed from `accent`. */
export const brand = {
  name: "Foyer",
  tagline: "A Next.js starter whose sign-in is finished.",
  accent: { light: "#0f6b5c", dark: "#5fd4b8" },
};
