export const morePlugins = [];
