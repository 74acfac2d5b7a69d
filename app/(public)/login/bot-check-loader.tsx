"use client";

import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Widget } from "./bot-check";

export interface WidgetProps {
  widget: Widget;
  isDiscreet: boolean;
  language: string;
}

/** Fetches the widget's code only where it is rendered. */
export function BotCheckLoader({
  widget,
  isDiscreet,
  language,
  label,
  notLoaded,
}: WidgetProps & { label: string; notLoaded: ReactNode }): ReactNode {
  const box = useRef<HTMLFieldSetElement>(null);
  const [hasFailed, setFailed] = useState(false);
  useEffect(() => {
    const shown = new AbortController();
    const props = { widget, isDiscreet, language };
    import("./turnstile")
      .then(
        ({ showWidget }) => box.current && showWidget(box.current, props, setFailed, shown.signal),
      )
      .catch(() => setFailed(true));
    return () => shown.abort();
  }, [widget, isDiscreet, language]);
  // Its room is kept from the start: a page that shifts in the middle of a click loses the click.
  const room = isDiscreet ? "data-asking:mt-4" : "min-h-35 @[300px]:min-h-16.25";
  return (
    <>
      <fieldset
        ref={box}
        aria-label={label}
        className={`min-w-0 text-center leading-0 noscript:hidden ${hasFailed ? "" : room}`}
      />
      {hasFailed && notLoaded}
    </>
  );
}
