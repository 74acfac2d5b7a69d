// Runs Cloudflare's widget in a form. This file is fetched only while the bot check is on.
import type { WidgetProps } from "./bot-check-loader";

interface Turnstile {
  render(container: HTMLElement, options: object): string | undefined;
  remove(id: string): void;
}

/** Anything narrower gets the compact widget. */
const WIDE_PX = 300;
/** How long the script may take to arrive, and a form may wait for its answer. */
const PATIENCE_MS = 10_000;

let loading: Promise<Turnstile> | undefined;

/** The page's policy lets it run because a script with the nonce has added it. */
function load(src: string): Promise<Turnstile> {
  loading ??= new Promise<Turnstile>((resolve, reject) => {
    const settle = (): void => {
      const { turnstile } = window as { turnstile?: Turnstile };
      if (turnstile) resolve(turnstile);
      else reject(new Error("Turnstile did not load"));
    };
    const script = document.createElement("script");
    document.head.append(Object.assign(script, { src, onload: settle, onerror: settle }));
  }).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

/** Rejects if the script cannot be had. The widget renews an answer that has expired by itself. */
export async function showWidget(
  box: HTMLElement,
  { widget, isDiscreet, language }: WidgetProps,
  setFailed: (hasFailed: boolean) => void,
  signal: AbortSignal,
): Promise<void> {
  const gate = holdForm(box, signal);
  const settle = (hasFailed: boolean): void => {
    setFailed(hasFailed);
    gate.open();
  };
  const slow = setTimeout(() => settle(true), PATIENCE_MS);
  const turnstile = await load(widget.scriptUrl)
    .catch((error: unknown) => {
      gate.open();
      throw error;
    })
    .finally(() => clearTimeout(slow));
  if (signal.aborted) return;

  let [id, size]: (string | undefined)[] = [];
  const fittingSize = (): string => (box.clientWidth >= WIDE_PX ? "flexible" : "compact");
  const render = (): void => {
    if (id) turnstile.remove(id);
    setFailed(false);
    gate.close();
    size = fittingSize();
    id = turnstile.render(box, {
      sitekey: widget.siteKey,
      action: widget.action,
      language: language.toLowerCase(),
      theme: themeOf(box),
      size,
      appearance: isDiscreet ? "interaction-only" : "always",
      callback: () => settle(false),
      "expired-callback": gate.close,
      "before-interactive-callback": gate.waitForPerson,
      "unsupported-callback": () => settle(true),
      "error-callback"() {
        settle(true);
        // Or Turnstile would throw. It tries again by itself.
        return true;
      },
    });
  };
  render();

  // Back can bring the page out of the browser's cache, with an answer that has been used.
  window.addEventListener("pageshow", ({ persisted }) => persisted && render(), { signal });
  window.addEventListener("resize", () => size !== fittingSize() && render(), { signal });
  signal.addEventListener("abort", () => id && turnstile.remove(id));
}

/** The app may have a switch of its own, which the widget's "auto" would not see. */
function themeOf(element: HTMLElement): string {
  const opposite = matchMedia("(prefers-color-scheme: dark)").matches ? "light" : "dark";
  return getComputedStyle(element).colorScheme === opposite ? opposite : "auto";
}

type Gate = Record<"open" | "close" | "waitForPerson", () => void>;

/** A password manager is quicker than the check. So a form that is sent too early waits for it. */
function holdForm(box: HTMLElement, signal: AbortSignal): Gate {
  const form = box.closest("form");
  let state: "checking" | "asking" | "open" = "checking";
  let held: SubmitEvent | undefined;
  let patience: number | undefined;

  const open = (): void => {
    state = "open";
    clearTimeout(patience);
    form?.removeAttribute("aria-busy");
    const event = held;
    held = undefined;
    // In a task of its own, by when the widget has put its answer in the form.
    if (event) setTimeout(() => signal.aborted || form?.requestSubmit(event.submitter));
  };
  const hold = (event: SubmitEvent): void => {
    if (state === "open") return;
    event.preventDefault();
    held = event;
    form?.setAttribute("aria-busy", "true");
    box.scrollIntoView({ block: "nearest" });
    clearTimeout(patience);
    // The server then says what is wrong.
    if (state === "checking") patience = window.setTimeout(open, PATIENCE_MS);
  };
  form?.addEventListener("submit", hold, { signal });
  form?.setAttribute("data-gated", "true");

  return {
    open,
    close() {
      state = "checking";
    },
    waitForPerson() {
      state = "asking";
      box.dataset.asking = "true";
      clearTimeout(patience);
    },
  };
}
