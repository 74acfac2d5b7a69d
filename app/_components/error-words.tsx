"use client";

import { createContext } from "react";

/** An error page runs in the browser, which has no catalogue. So its layout hands it these. */
export const ErrorWords = createContext({ title: "", text: "", retry: "↻" });
