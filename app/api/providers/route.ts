import { withUser } from "@/lib/auth";
import { currentApp } from "@/lib/flows/current-app";
import { statusReport } from "@/lib/flows/status";

export const GET = withUser(() => Response.json(statusReport(currentApp())));
