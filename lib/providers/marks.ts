import type { Mark } from "../protocol";

// Plain shapes for brands that simple-icons does not carry. They are not the official logos.

export const microsoftMark: Mark = {
  hex: "0078D4",
  path: "M1 1h10v10H1zM13 1h10v10H13zM1 13h10v10H1zM13 13h10v10H13z",
};

export const linkedinMark: Mark = {
  hex: "0A66C2",
  path: "M4 1a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5zM2 8h4v14H2zM9 8h4v2q1.5-2.3 4.5-2.3Q22 7.7 22 13v9h-4v-8q0-2.5-2.3-2.5T13 14.5V22H9z",
};

export const slackMark: Mark = {
  hex: "4A154B",
  path: "M6 3a2 2 0 0 1 4 0v18a2 2 0 0 1-4 0zM14 3a2 2 0 0 1 4 0v18a2 2 0 0 1-4 0zM21 6a2 2 0 0 1 0 4H3a2 2 0 0 1 0-4zM21 14a2 2 0 0 1 0 4H3a2 2 0 0 1 0-4z",
};
