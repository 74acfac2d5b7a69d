import type { ReactNode } from "react";

const PATHS = {
  check: "M5 12.5l4.5 4.5L19 7.5",
  alert: "M12 7.5v5.5m0 3.5v.01M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0z",
  close: "M6 6l12 12M18 6L6 18",
  info: "M12 16.5V11m0-3.5v.01M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0z",
  arrow: "M5 12h14m-5-5l5 5-5 5",
  desktop: "M4 5h16v11H4zM9 20h6m-3-4v4",
  phone: "M8 3h8a1 1 0 0 1 1 1v16a1 1 0 0 1-1 1H8a1 1 0 0 1-1-1V4a1 1 0 0 1 1-1zm3 15h2",
  pulse: "M3 12h4l3-7 4 14 3-7h4",
  shield: "M12 3l7 3v6c0 4-3 7.5-7 9-4-1.5-7-5-7-9V6zm-3 9l2 2 4-4",
  expand: "M8 9l4-4 4 4m-8 6l4 4 4-4",
  key: "M11 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0zm0 0h10v3m-4-3v3",
  blocks: "M4 4h7v7H4zm9 9h7v7h-7zm-9 0h7v7H4zm12.5-9v7M13 7.5h7",
};

export type IconName = keyof typeof PATHS;

export function Icon({
  name,
  className = "size-5",
}: {
  name: IconName;
  className?: string;
}): ReactNode {
  return (
    <svg
      viewBox="0 0 24 24"
      className={`shrink-0 fill-none stroke-current ${name === "arrow" ? "rtl:-scale-x-100" : ""} ${className}`}
      strokeWidth={1.75}
      strokeLinecap="round"
      strokeLinejoin="round"
      aria-hidden="true"
    >
      <path d={PATHS[name]} />
    </svg>
  );
}
