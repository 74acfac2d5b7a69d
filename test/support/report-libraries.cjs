// For `node --require`: says when a server compiles the code of a library that only one feature needs.
const { prototype } = require("node:module");

const TELLTALES = {
  nodemailer: "Greeting never received",
  simplewebauthn: "Unexpected authentication response",
};
const compile = prototype._compile;

prototype._compile = function (source, ...rest) {
  for (const [name, text] of Object.entries(TELLTALES))
    if (source.includes(text)) console.log(`loaded ${name}`);
  return compile.call(this, source, ...rest);
};
