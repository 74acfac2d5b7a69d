export { mangledEmailLink as GET } from "@/lib/auth/handlers";
