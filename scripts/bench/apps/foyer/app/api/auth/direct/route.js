// The example token route, at a path that the middleware's matcher skips.
export { GET } from "@/app/api/v1/me/route";
