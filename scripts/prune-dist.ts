// tsc leaves the output of a source that was moved or deleted, and `npm pack` would ship it.
import { existsSync, rmSync } from 'node:fs';
import { globSync } from 'tinyglobby';

for (const built of globSync('**/*.{js,d.ts}', { cwd: 'dist' })) {
  if (!existsSync(built.replace(/\.(js|d\.ts)$/, '.ts'))) rmSync(`dist/${built}`);
}
