export { downloadOrganizationLog as GET } from "@/lib/auth/pages";
