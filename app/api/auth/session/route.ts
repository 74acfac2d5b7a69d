export { sessionState as GET } from "@/lib/auth/handlers";
