// Fails if two files declare a type of the same name: one name has one meaning.
import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';

const DECLARATION = /^(?:export )?(?:abstract )?(?:class|enum|interface|type) (\w+)/gm;

const places = new Map<string, Set<string>>();
for (const file of globSync('{generators,suites,reports,harness}/**/*.ts').sort()) {
  for (const [, name] of readFileSync(file, 'utf8').matchAll(DECLARATION)) {
    places.set(name, (places.get(name) ?? new Set<string>()).add(file));
  }
}
const repeated = [...places].filter(([, files]) => files.size > 1);
for (const [name, files] of repeated) console.error(`The type ${name} is declared in ${[...files].join(' and in ')}`);
if (repeated.length > 0) process.exitCode = 1;
