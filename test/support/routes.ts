const modules = import.meta.glob(["../../app/**/route.ts", "../../app/*/.well-known/**/route.ts"], {
  exhaustive: true,
});

const routes = Object.entries(modules).map(([file, load]) => {
  const path = file.replace(/^.*?\/app|\/\([^)]*\)|\/route\.ts$/g, "");
  const source = path
    .replace(/\/\[\[\.{3}(\w+)\]\]/, "(?:/(?<$1>.+))?")
    .replace(/\[(\w+)\]/g, "(?<$1>[^/]+)")
    .replace(/\[\.{3}(\w+)\]/, "(?<$1>.+)");
  return { load, pattern: new RegExp(`^${source}$`), isCatchAll: path.includes("[...") };
});
routes.sort((a, b) => Number(a.isCatchAll) - Number(b.isCatchAll));

/** Hands a request to the route handler under app/ that Next would. */
export async function dispatch(request: Request, basePath: string): Promise<Response> {
  const { origin, pathname, search } = new URL(request.url);
  const path = pathname.slice(basePath.length);
  const route = routes.find(({ pattern }) => pattern.test(path));
  if (!route) return new Response(null, { status: 404 });
  const handler = (await route.load())[request.method];
  const params = Promise.resolve({ ...route.pattern.exec(path)?.groups });
  // As in Next, a handler's URL lacks the base path.
  const given = basePath ? new Request(origin + path + search, request) : request;
  return handler ? handler(given, { params }) : new Response(null, { status: 405 });
}
