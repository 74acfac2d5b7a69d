"use client";

import { type ReactNode, useId, useState } from "react";
import { href } from "@/app/_components/href";
import { MAX_ORGANIZATION_NAME_LENGTH, MAX_SLUG_LENGTH, slugFrom } from "@/lib/organizations/slug";

interface Props {
  name?: string;
  slug?: string;
  words: Record<"name" | "slug", string>;
}

/** An empty slug is made from the name, and its placeholder shows what it will be. */
export function NamingFields({ name = "", slug, words }: Props): ReactNode {
  const [typed, setTyped] = useState(name);
  const id = useId();
  return (
    <>
      <label className="field">
        {words.name}
        <input
          name="name"
          required
          defaultValue={name}
          onChange={(event) => setTyped(event.target.value)}
          maxLength={MAX_ORGANIZATION_NAME_LENGTH}
          autoComplete="organization"
          className="input"
        />
      </label>
      <div className="field">
        <label htmlFor={id}>{words.slug}</label>
        <div dir="ltr" className="flex">
          <span
            translate="no"
            className="grid shrink-0 items-center rounded-s-lg border border-input border-e-0 bg-muted px-3 font-normal text-muted-foreground"
          >
            {href("/org/")}
          </span>
          <input
            id={id}
            name="slug"
            defaultValue={slug}
            placeholder={slugFrom(typed)}
            maxLength={MAX_SLUG_LENGTH}
            autoComplete="off"
            autoCapitalize="none"
            spellCheck={false}
            className="input rounded-s-none"
          />
        </div>
      </div>
    </>
  );
}
