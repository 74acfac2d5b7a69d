// Works out what a name stands for, without running any code. Whatever is not certain is UNKNOWN.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fileOf } from "./sources.mjs";

/**
 * @typedef {import("./sources.mjs").Code} Code
 * @typedef {import("./sources.mjs").Program} Program
 * @typedef {import("./sources.mjs").Sources} Sources
 *
 * @typedef {object} Value One of these is set, or none if it is unknown.
 * @property {Code} [code] An expression or a function, which leads nowhere else.
 * @property {string} [namespace] The file of an `import * as`.
 * @property {string} [foyer] An export of one of Foyer's files, as "lib/http/with-user.ts#withUser".
 * @property {{ of: string, call: Code }} [result] What such an export returns.
 *
 * @typedef {unknown[]} Trail What is being worked out, so that a circle ends.
 */

/** @type {Value[]} */
const UNKNOWN = [{}];
const CASTS = /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$/;

/** Each method returns every value that there may be, since a condition has two. */
export class Values {
  /** @type {Map<string, string>} */
  #foyersFiles;

  /** @param {Sources} sources @param {string[]} foyersFiles Where the search ends. */
  constructor(sources, foyersFiles) {
    this.sources = sources;
    this.#foyersFiles = new Map(
      foyersFiles
        .filter((name) => existsSync(join(sources.root, name)))
        .map((name) => [realpathSync(join(sources.root, name)), name]),
    );
  }

  /**
   * Empty if the file has no such export.
   * @type {(file: string | undefined, name: string, trail?: Trail) => Value[]}
   */
  exported(file, name, trail = []) {
    const program = file && this.sources.program(file);
    if (!program) return UNKNOWN;
    if (trail.includes(`${file}#${name}`)) return [];
    const onward = [...trail, `${file}#${name}`];

    const own = exportIn(program, name);
    const foyersFile = this.#foyersFiles.get(file);
    if (own && foyersFile) return [{ foyer: `${foyersFile}#${name}` }];
    if (own) return orUnknown(this.of(own, onward));
    if (mayBeCommonJs(program)) return UNKNOWN;
    return program
      .get("body")
      .filter((one) => one.isExportAllDeclaration() && one.node.exportKind !== "type")
      .flatMap((star) => this.exported(this.#sourceOf(star), name, onward));
  }

  /** @type {(code: Code, trail?: Trail) => Value[]} */
  of(code, trail = []) {
    if (!code.node || trail.includes(code.node)) return UNKNOWN;
    const onward = [...trail, code.node];
    /** @type {(...keys: string[]) => Value[]} */
    const parts = (...keys) => keys.flatMap((key) => this.of(partOf(code, key), onward));
    /** @type {(file: string | undefined, name: string) => Value[]} */
    const imported = (file, name) => orUnknown(this.exported(file, name, onward));
    const { node, parentPath } = code;
    const source = parentPath ? this.#sourceOf(parentPath) : undefined;

    if (CASTS.test(node.type)) return parts("expression");
    switch (node.type) {
      case "Identifier": {
        const binding = code.scope.getBinding(node.name);
        return binding && isFixed(binding) ? this.of(binding.path, onward) : UNKNOWN;
      }
      case "VariableDeclarator":
        return node.id.type === "Identifier" ? parts("init") : UNKNOWN;
      case "ConditionalExpression":
        return parts("consequent", "alternate");
      case "ImportSpecifier":
        return imported(source, nameOf(node.imported));
      case "ImportDefaultSpecifier":
        return imported(source, "default");
      case "ImportNamespaceSpecifier":
      case "ExportNamespaceSpecifier":
        return [{ namespace: source }];
      case "ExportSpecifier":
        return parentPath?.has("source") ? imported(source, nameOf(node.local)) : parts("local");
      case "MemberExpression": {
        const { computed, property } = node;
        if (computed || property.type !== "Identifier") return UNKNOWN;
        return parts("object").flatMap(({ namespace }) => imported(namespace, property.name));
      }
      case "CallExpression":
        return parts("callee").flatMap((callee) => this.#resultOf(callee, code, onward));
      default:
        return [{ code }];
    }
  }

  /** @type {(callee: Value, call: Code, trail: Trail) => Value[]} */
  #resultOf({ foyer, code }, call, trail) {
    if (foyer) return [{ result: { of: foyer, call } }];
    if (!code?.isFunction() || code.node.async || code.node.generator) return UNKNOWN;
    return orUnknown(returnedBy(code).flatMap((returned) => this.of(returned, trail)));
  }

  /** @type {(statement: Code) => string | undefined} */
  #sourceOf(statement) {
    const { node } = statement;
    const source = "source" in node ? node.source : undefined;
    if (source?.type !== "StringLiteral") return undefined;
    return this.sources.resolve(source.value, fileOf(statement));
  }
}

/** @type {(values: Value[]) => Value[]} */
const orUnknown = (values) => (values.length > 0 ? values : UNKNOWN);

/** @type {(code: Code, key: string) => Code} */
export const partOf = (code, key) => /** @type {Code} */ (code.get(key));

/** @type {(node: Code["node"]) => string} */
export function nameOf(node) {
  if (node.type === "Identifier") return node.name;
  return node.type === "StringLiteral" ? node.value : "";
}

/**
 * The code that a file exports under a name, apart from what `export *` brings.
 * @type {(program: Program, name: string) => Code | undefined}
 */
function exportIn(program, name) {
  for (const statement of program.get("body")) {
    if (statement.isTSImportEqualsDeclaration() && statement.node.id.name === name)
      return statement;
    if (statement.isExportDefaultDeclaration() && name === "default")
      return nameIn(partOf(statement, "declaration"));
    if (!statement.isExportNamedDeclaration() || statement.node.exportKind === "type") continue;

    const specifier = statement
      .get("specifiers")
      .filter(({ node }) => !("exportKind" in node && node.exportKind === "type"))
      .find(({ node }) => nameOf(node.exported) === name);
    if (specifier) return specifier;
    const declaration = partOf(statement, "declaration");
    if (!declaration.node || declaration.isTSDeclareFunction()) continue;
    const declared = declaration.isVariableDeclaration()
      ? Object.values(declaration.getBindingIdentifierPaths())
      : [partOf(declaration, "id")];
    const found = declared.find(({ node }) => nameOf(node) === name);
    if (found) return found;
  }
  return undefined;
}

/**
 * A function that has a name may be replaced through it.
 * @type {(declaration: Code) => Code}
 */
function nameIn(declaration) {
  const isNamed = declaration.isFunctionDeclaration() && declaration.node.id;
  return isNamed ? partOf(declaration, "id") : declaration;
}

/**
 * Whether a name keeps the value that it is declared with.
 * @type {(binding: import("@babel/traverse").Binding) => boolean}
 */
function isFixed({ kind, constant, referencePaths, scope }) {
  if (kind === "const" || kind === "module") return true;
  // Babel sees no assignment in `(name as any) = …`, nor in a text for eval.
  const mayBeAssigned =
    referencePaths.some(({ parent }) => CASTS.test(parent.type)) || scope.hasGlobal("eval");
  return kind === "hoisted" && constant && !mayBeAssigned;
}

/**
 * Such a file decides its exports as it runs.
 * @type {(program: Program) => boolean}
 */
function mayBeCommonJs(program) {
  const hasExports = program.get("body").some((one) => one.isExportDeclaration());
  return !hasExports || ["module", "exports"].some((name) => program.scope.hasGlobal(name));
}

/** @type {(func: Code) => Code[]} */
function returnedBy(func) {
  const body = partOf(func, "body");
  if (!body.isBlockStatement()) return [body];
  /** @type {Code[]} */
  const returned = [];
  body.traverse({
    Function: (inner) => inner.skip(),
    ReturnStatement: (statement) => void returned.push(partOf(statement, "argument")),
  });
  return returned;
}
