import type { ReactNode } from "react";
import { href } from "@/app/_components/href";
import { RelativeTime } from "@/app/_components/relative-time";
import { Empty, Row, Section } from "@/app/_components/section";
import { listOfRoles, type UserDetails } from "@/lib/auth/pages";

export function Memberships({ organizations, now }: UserDetails & { now: number }): ReactNode {
  if (!organizations) return null;
  return (
    <Section id="organizations" title="Organizations" about="Where this user is a member.">
      {organizations.length === 0 ? (
        <Empty>They are in none.</Empty>
      ) : (
        <ul className="divide-y divide-border">
          {organizations.map(({ id, slug, name, roles, joinedAt }) => (
            <Row
              key={id}
              title={
                <a href={href(`/admin/organizations/${encodeURIComponent(id)}`)} className="link">
                  {name}
                </a>
              }
            >
              /org/{slug} · {listOfRoles(roles)} · Joined <RelativeTime at={joinedAt} now={now} />
            </Row>
          ))}
        </ul>
      )}
    </Section>
  );
}
