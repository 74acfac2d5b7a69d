// In development, takes the place of a route that the build would refuse.
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { listSiteFiles } from "../site-files.mjs";
import { METHODS } from "./guards.mjs";
import { Proof } from "./index.mjs";

/**
 * @this {import("../site-files.mjs").Loader}
 * @param {string} source
 */
export default function refuseUnproven(source) {
  const { root, ...options } = this.getOptions();
  const proof = new Proof(root, options);
  const thisFile = realpathSync(this.resourcePath);
  // The list costs a parse of every handler, which a project without the proof is spared.
  const all = proof.middleware?.wantsProof ? listSiteFiles(root, options).routes : [];
  const routes = all.filter(({ file }) => realpathSync(join(root, file)) === thisFile);
  const error = proof.errorOf(routes);
  for (const file of proof.project.sources.dependencies) this.addDependency(file);
  if (!error) return source;

  const message = JSON.stringify(`${error}\n`);
  if (routes[0]?.kind !== "handler")
    return `export default function refuse() { throw new Error(${message}); }`;
  return `
    function refuse() {
      console.error(${message});
      return new Response(${message}, { status: 500 });
    }
    export { ${METHODS.map((method) => `refuse as ${method}`)} };`;
}
