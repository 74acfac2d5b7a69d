export { saml as GET, saml as POST } from "@/lib/auth/handlers";
