// Preloaded through NODE_OPTIONS, this prints the path of every script that is read, by edr's loader or by Node's.

import fs from 'node:fs';

const { readFileSync } = fs;
fs.readFileSync = (path, ...args) => {
  if (/\.c?js$/.test(String(path))) process.stderr.write(`Read ${path}\n`);
  return readFileSync(path, ...args);
};
