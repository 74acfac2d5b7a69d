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

export const cognitoMark: Mark = {
  hex: "DD344C",
  path: "M1 4h22v16H1zM7.5 7.5a2.25 2.25 0 1 0 0 4.5 2.25 2.25 0 0 0 0-4.5zM4 17h7a3.5 3.5 0 0 0-7 0zM13.5 8.5v2H20v-2zM13.5 13v2H20v-2z",
};

export const zitadelMark: Mark = {
  hex: "E8590C",
  path: "M12 1.5 23.5 22H.5zM12 9.5 7.2 18h9.6z",
};
