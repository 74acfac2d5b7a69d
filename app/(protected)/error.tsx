"use client";

import { type ReactNode, use } from "react";
import { ErrorWords } from "../_components/error-words";

export default function ErrorPage(): ReactNode {
  const { title, text, retry } = use(ErrorWords);
  return (
    <div className="py-16 text-center">
      <h1 className="title">{title}</h1>
      <p className="mt-2 text-muted-foreground text-sm">{text}</p>
      <button
        type="button"
        className="button button-primary mt-6"
        onClick={() => location.reload()}
      >
        {retry}
      </button>
    </div>
  );
}
