import type { Metadata } from "next";
import type { ReactNode } from "react";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { ProviderMark } from "@/app/_components/provider-mark";
import { Tile } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { linkOffer } from "@/lib/auth/pages";

export const metadata: Metadata = { title: "Link a sign-in method" };

export default async function LinkOffer({ searchParams }: QueryProps): Promise<ReactNode> {
  const { provider, user, returnTo } = await linkOffer(await queryOf(searchParams));
  const isEmail = provider.kind === "email";
  const name = isEmail ? "your email address" : provider.name;

  return (
    <form
      method="post"
      action={href(isEmail ? "/api/auth/email/send" : `/api/auth/link/${provider.id}`)}
      data-leaves-page
      className="card mx-auto grid max-w-sm grid-cols-1 justify-items-center gap-2 p-6 text-center sm:mt-8 sm:p-8"
    >
      <HiddenFields purpose="link" returnTo={returnTo} />
      <Tile>
        <ProviderMark {...provider} />
      </Tile>
      <h1 className="title mt-2 text-xl">Link {name}?</h1>
      <p className="mb-4 text-muted text-sm">
        You are signed in. Link {name} too, and next time either one will let you in.
      </p>
      {isEmail && (
        <input
          name="email"
          type="email"
          aria-label="Email address"
          defaultValue={user.email ?? ""}
          required
          className="input"
        />
      )}
      <SubmitButton className="button button-primary min-h-10 w-full">
        {isEmail ? "Send a code" : `Link ${name}`}
      </SubmitButton>
      <a href={href(returnTo)} className="button button-quiet w-full text-muted">
        Not now
      </a>
      <ShownTo />
    </form>
  );
}
