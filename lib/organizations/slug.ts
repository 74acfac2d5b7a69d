// The entry point for a form in the browser, which cannot import lib/auth/pages.
export * from "../features/organizations/slug";
