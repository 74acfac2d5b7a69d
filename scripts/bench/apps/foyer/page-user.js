export { requireUser as pageUser } from "./lib/auth";
