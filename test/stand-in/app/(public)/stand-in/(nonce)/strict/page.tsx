import { Hydrated } from "../../hydrated";

export default function Strict() {
  return (
    <main>
      <h1>Strict</h1>
      <Hydrated />
    </main>
  );
}
