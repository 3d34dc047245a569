// Fails if imports run in a circle between the files and folders of any one folder. Types count too.
import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { preProcessFile } from 'typescript';

/** For each file or folder, the siblings that it imports from, each with one import that shows it. */
type Uses = Map<string, Map<string, string>>;

function importsOf(file: string): string[] {
  return preProcessFile(readFileSync(file, 'utf8'), true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => posix.join(posix.dirname(file), fileName.replace(/\.js$/, '')))
    .map((target) => (existsSync(`${target}.ts`) ? `${target}.ts` : `${target}/index.ts`));
}

function usesAmong(files: readonly string[]): Uses {
  const uses: Uses = new Map();
  for (const file of files) {
    for (const target of importsOf(file)) {
      const paths = [file, target].map((path) => path.split('/'));
      const depth = paths[0].findIndex((step, index) => step !== paths[1][index]);
      const [from, to] = paths.map((steps) => steps.slice(0, depth + 1).join('/'));
      uses.set(from, (uses.get(from) ?? new Map<string, string>()).set(to, `${file} imports ${target}`));
    }
  }
  return uses;
}

function circlesIn(uses: Uses): string[][] {
  const circles: string[][] = [];
  const seen = new Set<string>();
  const visit = (unit: string, trail: readonly { from: string; reason: string }[]): void => {
    const start = trail.findIndex(({ from }) => from === unit);
    if (start >= 0) circles.push(trail.slice(start).map(({ reason }) => reason));
    if (seen.has(unit)) return;
    seen.add(unit);
    for (const [next, reason] of uses.get(unit) ?? []) visit(next, [...trail, { from: unit, reason }]);
  };
  for (const unit of uses.keys()) visit(unit, []);
  return circles;
}

const circles = circlesIn(usesAmong(globSync('{generators,suites,reports,harness}/**/*.ts').sort()));
for (const circle of circles) console.error(`Imports run in a circle:\n  ${circle.join('\n  ')}`);
if (circles.length > 0) process.exitCode = 1;
