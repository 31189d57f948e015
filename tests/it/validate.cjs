// Validates a graph with rdf-validate-shacl, and prints the severity of each result. Usage: validate.cjs GRAPH SHAPES
"use strict";

const { readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");
const { Parser, Store } = require("n3");

/** @type {(file: string) => unknown} */
const read = (file) => new Store(new Parser().parse(readFileSync(file, "utf8")));

async function main() {
  const [graph, shapes] = process.argv.slice(2);
  // Only `require` looks in NODE_PATH, and only `import` can load this package.
  const { default: Validator } = await import(pathToFileURL(require.resolve("rdf-validate-shacl")).href);
  const report = await new Validator(read(shapes)).validate(read(graph));
  console.log(JSON.stringify(report.results.map((result) => result.severity.value)));
}

main();
