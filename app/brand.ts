/** The app's name and colour. `accent` is the `primary` of the pages, unless globals.css has a theme. */
export const brand = {
  name: "Foyer",
  tagline: "A Next.js starter whose sign-in is finished.",
  accent: { light: "#0f6b5c", dark: "#5fd4b8" },
};
