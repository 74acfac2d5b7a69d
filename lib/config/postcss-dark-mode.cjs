// A shadcn/ui theme is dark only under a `.dark` class, which takes a script to set. This PostCSS
// plugin makes a theme in app/globals.css follow the system too. List it before Tailwind.

/** @typedef {import("postcss").Root} Root */

/** @returns {import("postcss").Plugin} */
function darkMode() {
  return {
    postcssPlugin: "foyer-dark-mode",
    prepare() {
      let followsSystem = false;
      return {
        Once(root) {
          const variants = darkVariantsIn(root);
          followsSystem = variants.some(asksSystem);
          // Tailwind takes the last definition, which would be the theme's.
          for (const variant of variants) {
            if (followsSystem && !asksSystem(variant)) variant.remove();
          }
        },
        // Tailwind has run by now, so a theme in an imported file is here too.
        OnceExit(root, helpers) {
          if (followsSystem) copyDarkTokens(root, helpers);
        },
      };
    },
  };
}

/** @param {Root} root */
function darkVariantsIn(root) {
  return root.nodes.filter(
    (node) =>
      node.type === "atrule" && node.name === "custom-variant" && /^dark(\s|$)/.test(node.params),
  );
}

/** @param {import("postcss").Node} variant */
function asksSystem(variant) {
  return variant.toString().includes("prefers-color-scheme");
}

/**
 * @param {Root} root
 * @param {import("postcss").Helpers} helpers
 */
function copyDarkTokens(root, { AtRule }) {
  root.walkRules((rule) => {
    const isDark = rule.selectors.some((selector) => /^(html|:root)?\.dark$/.test(selector));
    if (!isDark || rule.selectors.includes(":root")) return;
    const media = new AtRule({ name: "media", params: "(prefers-color-scheme: dark)" });
    rule.after(media.append(rule.clone({ selector: ":root:not(.light, .dark)" })));
  });
}

module.exports = Object.assign(darkMode, { postcss: true });
