// Runs the examples of the README and the docs, each page in a folder of its own.
// A fence with `title=NAME` writes that file. In a `console` fence, each `$` line runs; it ends with `# exit N` unless
// its status is 0, and the lines under it must appear in its output in order, with `...` for anything.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { CLI, ROOT, scratch } from './support/cli';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const fencesOf = (page) => [...textOf(page).matchAll(/^```(\w*)(?: title=(\S+))?\n([^]*?)^```$/gm)];
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();
const links = pages.flatMap((page) =>
  [
    ...textOf(page)
      .replace(/```[^]*?```|`.*?`/g, '')
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
  ].map(([, path, anchor]) => ({ page, target: path ? join(dirname(page), path) : page, anchor })),
);

function installed() {
  const folder = scratch({ 'node_modules/.bin/tcheck': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(join(folder, 'node_modules/.bin/tcheck'), 0o755);
  symlinkSync(ROOT, join(folder, 'node_modules/tcheck'));
  symlinkSync(join(ROOT, 'node_modules/fast-check'), join(folder, 'node_modules/fast-check'));
  return folder;
}

function runExample(example, cwd) {
  const [command, ...expected] = example.split('\n');
  const env = { ...process.env, PATH: join(cwd, 'node_modules/.bin') + delimiter + process.env.PATH };
  const { status, stdout } = spawnSync('sh', ['-c', `exec 2>&1\n${command}`], { cwd, env, encoding: 'utf8' });
  let rest = squeezed(stdout);
  const absent = expected
    .flatMap((line) => line.split('...').map(squeezed))
    .filter((piece) => {
      const at = rest.indexOf(piece);
      if (at >= 0) rest = rest.slice(at + piece.length);
      return at < 0;
    });
  const wanted = Number(/# exit (\d+)/.exec(command)?.[1] ?? 0);
  expect({ command, status, absent, stdout }).toEqual({ command, status: wanted, absent: [], stdout });
}

test.each(pages.filter((page) => fencesOf(page).some(([, language]) => language === 'console')))(
  'the examples of %s',
  (page) => {
    const cwd = installed();
    for (const [, language, title, body] of fencesOf(page)) {
      if (title) {
        mkdirSync(dirname(join(cwd, title)), { recursive: true });
        writeFileSync(join(cwd, title), body);
      } else if (language === 'console')
        body
          .split(/^\$ /m)
          .slice(1)
          .forEach((example) => runExample(example, cwd));
    }
  },
);

test('the guide ends with the cipher that npm start shows', () => {
  const [, , , shown] = fencesOf('docs/validating.md').find(([, , title]) => title === 'lark.yaml');
  expect(shown).toBe(textOf('examples/lark/lark.yaml'));
});

test('every link leads to a file and a heading', () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the package holds whatever its pages link to', () => {
  const { files } = JSON.parse(textOf('package.json'));
  const packed = globSync([...files, 'README.md', 'LICENSE'], { cwd: ROOT });
  const isPacked = (target) => packed.some((file) => `${file}/`.startsWith(`${target}/`));
  expect(links.filter(({ target }) => !isPacked(target))).toEqual([]);
});
