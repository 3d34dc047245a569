// tsc leaves the output of a source that was moved or deleted, and `npm pack` would ship it.
import { existsSync, rmSync } from 'node:fs';
import { globSync } from 'tinyglobby';

for (const built of globSync('**/*.{js,mjs,d.ts,d.mts}', { cwd: 'dist' })) {
  if (!existsSync(built.replace(/\.(?:(m?)js|d\.(m?)ts)$/, '.$1$2ts'))) rmSync(`dist/${built}`);
}
