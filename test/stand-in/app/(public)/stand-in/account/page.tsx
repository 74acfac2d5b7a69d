// test/support/project-copy.ts takes this component from the manual.
export { AccountLink as default } from "./account-link";
