export { serverMetadata as GET, serverMetadata as OPTIONS } from "@/lib/auth/handlers";
