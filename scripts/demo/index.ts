import { type Demo, type DemoOptions, startDemo } from "./provider";

type Example = Pick<DemoOptions, "id" | "name" | "accounts">;

/** Invented accounts. One address is at both providers, to show what a collision looks like. */
export const examples: [Example, Example] = [
  {
    id: "demo",
    name: "Demo ID",
    accounts: [
      {
        sub: "ada",
        name: "Ada Example",
        email: "ada@example.com",
        email_verified: true,
        roles: ["admin"],
      },
      {
        sub: "ben",
        name: "Ben Example",
        email: "ben@example.com",
        email_verified: true,
        roles: [],
      },
      {
        sub: "cam",
        name: "Cam Example",
        email: "cam@example.com",
        email_verified: false,
        roles: [],
      },
    ],
  },
  {
    id: "demo-work",
    name: "Demo Work",
    accounts: [
      {
        sub: "1001",
        name: "Ada Example",
        email: "ada@work.example",
        email_verified: true,
        roles: [],
      },
      {
        sub: "1002",
        name: "Ada Example (personal)",
        email: "ada@example.com",
        email_verified: true,
        roles: [],
      },
      { sub: "1003", name: "Dee Example", roles: [] },
    ],
  },
];

export function startDemos(appUrl: string): Promise<Demo[]> {
  return Promise.all(examples.map((example) => startDemo({ ...example, appUrl })));
}
