export { openIdMetadata as GET, openIdMetadata as OPTIONS } from "@/lib/auth/handlers";
