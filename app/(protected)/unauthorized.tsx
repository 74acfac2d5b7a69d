// A group with a layout does not inherit the one above it.
export { default } from "../unauthorized";
