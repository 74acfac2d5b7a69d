// Parses the project's files, and finds the file that an import names.
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, join, relative, sep } from "node:path";

/**
 * @typedef {import("@babel/traverse").NodePath} Code
 * @typedef {import("@babel/traverse").NodePath<import("@babel/traverse").Node & { type: "Program" }>} Program
 */

// The packages are loaded when they are first needed, so that `next start` never pays for them.
const require = createRequire(import.meta.url);

const EXTENSIONS = [".tsx", ".ts", ".jsx", ".js", ".mjs", ".json"];

/** With no cache, which would outlast an edit in development. A tsconfig.json may begin with a BOM. */
const FILE_SYSTEM = {
  ...fs,
  /** @type {(file: string) => string} */
  readFileSync: (file) => fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""),
};

export class Sources {
  /** @type {Map<string, Program | undefined>} */
  #programs = new Map();
  /** The files that have been read or looked for. A change to one may change an answer. */
  dependencies = new Set();
  /** @type {string[]} Each with its file and line. */
  syntaxErrors = [];
  /** @type {((folder: string, specifier: string, context: object) => string | false)[]} */
  #resolvers;

  /** @param {string} root @param {string} [tsconfigPath] */
  constructor(root, tsconfigPath = "tsconfig.json") {
    /** @type {typeof import("enhanced-resolve")} */
    const { create } = require("enhanced-resolve");
    this.root = fs.realpathSync(root);
    const tsconfig = join(this.root, tsconfigPath);
    // Turbopack and webpack try the extensions in different orders.
    this.#resolvers = [EXTENSIONS, EXTENSIONS.toReversed()].map((extensions) =>
      create.sync({
        extensions,
        extensionAlias: { ".js": extensions.filter((one) => /^\.(tsx?|js)$/.test(one)) },
        conditionNames: ["node", "import"],
        tsconfig: fs.existsSync(tsconfig) && tsconfig,
        fileSystem: /** @type {never} */ (FILE_SYSTEM),
      }),
    );
  }

  /**
   * Undefined for a package, and for a name that fits no file or several.
   * @type {(specifier: string, from: string) => string | undefined}
   */
  resolve(specifier, from) {
    const context = { missingDependencies: new Set() };
    try {
      const [file, other] = this.#resolvers.map((resolve) =>
        resolve(dirname(from), specifier, context),
      );
      const isOwn = file && !file.replace(this.root, "").includes(`${sep}node_modules${sep}`);
      return isOwn && file === other ? file : undefined;
    } catch {
      for (const missing of context.missingDependencies)
        if (missing.startsWith(this.root) && EXTENSIONS.includes(extname(missing)))
          this.dependencies.add(missing);
      return undefined;
    }
  }

  /**
   * Undefined for a file that is not JavaScript or TypeScript, or has a syntax error.
   * @type {(file: string) => Program | undefined}
   */
  program(file) {
    this.dependencies.add(file);
    if (!this.#programs.has(file)) this.#programs.set(file, this.#read(file));
    return this.#programs.get(file);
  }

  /** @type {(file: string) => Program | undefined} */
  #read(file) {
    try {
      return parse(file);
    } catch (error) {
      if (error instanceof SyntaxError && /\.[cm]?[jt]sx?$/.test(file))
        this.syntaxErrors.push(
          `${relative(this.root, file).replaceAll(sep, "/")}: ${error.message}`,
        );
      return undefined;
    }
  }
}

/** @type {(code: Code) => string} */
export function fileOf({ node }) {
  return node.loc?.filename ?? "";
}

/** @type {(file: string) => Program | undefined} */
function parse(file) {
  /** @type {typeof import("@babel/parser")} */
  const parser = require("@babel/parser");
  /** @type {typeof import("@babel/traverse")} */
  const babel = require("@babel/traverse");
  /** @type {Program | undefined} */
  let found;
  const tree = parser.parse(fs.readFileSync(file, "utf8"), {
    sourceType: "module",
    sourceFilename: file,
    // Babel objects to some code that Next takes, such as a parameter's decorator.
    errorRecovery: true,
    // In a .ts file, <T>x is a cast.
    plugins: [
      "typescript",
      "decorators",
      "decoratorAutoAccessors",
      ...(/\.[cm]?ts$/.test(file) ? [] : [/** @type {const} */ ("jsx")]),
    ],
  });
  babel.default(tree, {
    Program(program) {
      found = program;
      program.stop();
    },
  });
  return found;
}
