// The CI workflow that `tcheck init` writes, and where it has to stand. GitHub reads workflows only at the root of a
// repository, and npm runs where package.json is, whichever folder holds the plan.
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { stringify } from 'yaml';
import { InputError, quoted } from '../../generators/errors';
import { commandLine } from '../system/command-line';
import { readText, statOf } from '../system/files';

/** A path and its text. */
export type StarterFile = readonly [path: string, text: string];

/** With forward slashes, which mean the same on every machine. */
export function portablePath(from: string, to: string): string {
  return relative(from, to).split(sep).join('/') || '.';
}

function holds(folder: string, path: string): boolean {
  const way = portablePath(folder, path);
  return way.split('/')[0] !== '..' && !isAbsolute(way);
}

function nearest(name: string, folder: string): string | undefined {
  if (statOf(join(folder, name))) return folder;
  return dirname(folder) === folder ? undefined : nearest(name, dirname(folder));
}

/** Outside a repository, the current folder is taken for the one that will be. */
function rootsOf(folder: string): { root: string; project: string } {
  const [absolute, here] = [resolve(folder), resolve()];
  const root = nearest('.git', absolute) ?? (holds(here, absolute) ? here : absolute);
  const project = nearest('package.json', absolute);
  return { root, project: project && holds(root, project) ? project : root };
}

function scalar(text: string): string {
  if (text.includes('${{')) throw new InputError(`${quoted(text)} cannot stand in a workflow, which would expand it`);
  return stringify(text, { lineWidth: 0, blockQuote: false }).trimEnd();
}

/** For the plan in `folder`. */
export function workflowFor(folder: string): StarterFile {
  const { root, project } = rootsOf(folder);
  const inProject = (name: string): string => portablePath(project, join(folder, name)).replace(/^-/, './-');
  const inRoot = (name: string): string => scalar(portablePath(root, join(project, name)));
  const name = ['tcheck', ...(portablePath(root, folder).match(/[\p{L}\p{N}_]+/gu) ?? [])].join('-');
  const command = commandLine(['run', inProject('plan.yaml'), '--baseline', inProject('baseline'), '--out', 'out/ci']);
  const elsewhere = project === root ? '' : `\n    defaults:\n      run:\n        working-directory: ${inRoot('.')}`;
  const text = `# Needs tcheck as a dependency of the project, and the baseline under version control.
name: ${name}
on: [push, pull_request]
permissions:
  contents: read
jobs:
  tcheck:
    runs-on: ubuntu-latest${elsewhere}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
          cache-dependency-path: ${inRoot('package-lock.json')}
      - run: npm ci
      - run: ${scalar(`npx --no ${command}`)}
      - if: always()
        run: cat out/ci/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: tcheck-report
          path: ${inRoot('out/ci')}
`;
  return [relative('.', join(root, '.github', 'workflows', `${name}.yml`)), text];
}

/** The usual .gitignore of a Node project hides `*.tgz`, and with it the tarball that `npm ci` installs tcheck from. */
export function mendedIgnoreFiles(folder: string): StarterFile[] {
  const paths = new Set(Object.values(rootsOf(folder)).map((one) => relative('.', join(one, '.gitignore'))));
  return [...paths].flatMap((path): StarterFile[] => {
    const text = statOf(path)?.isFile() ? readText(path, undefined, (bytes) => Buffer.from(bytes).toString()) : '';
    const hides = /^(?:\*\*\/|\/)?\*\.tgz\s*$/m.test(text) && !/^!.*tcheck.*\.tgz/m.test(text);
    // A file that is not UTF-8 would not be written back as it was.
    if (!hides || text.includes('\ufffd')) return [];
    const end = text.includes('\r\n') ? '\r\n' : '\n';
    const lines = [...(text.endsWith('\n') ? [] : ['']), '# CI installs tcheck from its tarball.', '!tcheck-*.tgz', ''];
    return [[path, text + lines.join(end)]];
  });
}
