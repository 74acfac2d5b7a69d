// oidc-provider warns that it keeps its state in memory, and that it prefers Node 22. Neither matters
// for a demo. The second comes as it loads, so this module is imported before it.
const EXPECTED = /oidc-provider WARNING: (Unsupported runtime|.* in-memory adapter)/;

const { warn } = console;
console.warn = (...parts: unknown[]): void => {
  if (!EXPECTED.test(String(parts[0]))) warn(...parts);
};
