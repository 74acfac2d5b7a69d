import { styleText } from "node:util";
import type { Finding, Section } from "./findings";

const COLOURS = { ok: "green", note: "cyan", warning: "yellow", problem: "red" } as const;
const URL_LABELS = [
  ["callback", "Callback (redirect) URL"],
  ["postLogout", "Post-logout redirect URL"],
  ["backChannel", "Back-channel logout URL"],
  ["frontChannel", "Front-channel logout URL"],
] as const;

export function count(sections: Section[], level: Finding["level"]): number {
  return sections.flatMap(({ findings }) => findings).filter((one) => one.level === level).length;
}

export function asText(sections: Section[], hasColour: boolean): string {
  const row = (label: string, text: string, colour?: Finding["level"]): string => {
    const padded = label.padEnd(9);
    // A provider's own words must not reach the terminal as control codes.
    const plain = text.replace(/\p{Cc}/gu, " ");
    return `  ${colour && hasColour ? styleText(COLOURS[colour], padded) : padded}${plain}`;
  };
  const blocks = sections.map(({ title, findings, register }) => [
    title,
    ...findings.flatMap((finding) => [
      row(finding.level, finding.message, finding.level),
      ...("fix" in finding ? [row("", `Fix: ${finding.fix}`)] : []),
    ]),
    ...URL_LABELS.flatMap(([key, label]) =>
      register?.[key] ? row("register", label.padEnd(26) + register[key]) : [],
    ),
  ]);
  const total = (level: Finding["level"]): string => {
    const found = count(sections, level);
    return `${found || "no"} ${level}${found === 1 ? "" : "s"}`;
  };
  return [...blocks, [`Found ${total("problem")} and ${total("warning")}.`]]
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
