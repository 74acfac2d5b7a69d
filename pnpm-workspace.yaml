# Read by pnpm alone, which refuses to install until it knows whose install scripts may run.
# It says the same as `allowScripts` in package.json.
allowBuilds:
  esbuild: true
  "@photostructure/sqlite": false
  "@parcel/watcher": false
  "@swc/core": false
