import { field } from "../../http/form-action";

const MAX_ECHOED = 254;

/** For the query of where a form leads. */
export function echoed(form: FormData, ...names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, field(form, name).slice(0, MAX_ECHOED)]));
}
