import type { Command } from 'commander';
import { DESIGNS } from '../../../generators/catalogue';
import { CIPHERS } from '../../../generators/ciphers';
import { specOfCipher } from '../../../generators/ciphers/cipher';
import type { DesignSpec } from '../../../generators/design/spec';
import { didYouMean, InputError, quoted } from '../../../generators/errors';
import { align } from '../../../reports/text/layout';

interface Listing {
  readonly name: string;
  readonly kind: string;
  readonly bits?: number;
  readonly description?: string;
  /** Whether it is in the catalogue to show a flaw. */
  readonly broken: boolean;
}

function entries(): Listing[] {
  const designs = Object.entries(DESIGNS).map(([name, { kind, bits, description, expect = {} }]) => {
    return { name, kind, bits, description, broken: Object.values(expect).includes('fail') };
  });
  const ciphers = Object.entries(CIPHERS).map(([name, { description }]) => ({
    name,
    kind: 'cipher',
    description,
    broken: false,
  }));
  return [...designs, ...ciphers].sort((left, right) => Number(left.broken) - Number(right.broken));
}

function table(): string {
  const all = entries();
  const rows = all.map(({ name, kind, bits, description = '' }) => [name, kind, String(bits ?? ''), description]);
  const lines = align([['name', 'kind', 'bits', 'description'], ...rows]);
  lines.splice(1 + all.findIndex(({ broken }) => broken), 0, '', 'Broken on purpose:');
  return `${lines.join('\n')}\n\nTry "tcheck check NAME". "tcheck list NAME" prints a design, to start your own from.\n`;
}

async function specNamed(name: string): Promise<DesignSpec> {
  if (Object.hasOwn(DESIGNS, name)) return DESIGNS[name];
  if (!Object.hasOwn(CIPHERS, name)) {
    throw new InputError(
      `${quoted(name)} is not in the catalogue.${didYouMean(name, Object.keys({ ...DESIGNS, ...CIPHERS }))}`,
    );
  }
  const { description, load } = CIPHERS[name];
  const cipher = await load();
  if ('code' in cipher) return { description, ...specOfCipher(name, cipher) };
  throw new InputError(`${name} is code, not a design: ${description}`);
}

async function designFile(name: string, json: boolean): Promise<string> {
  const spec = { name, ...(await specNamed(name)) };
  if (json) return `${JSON.stringify(spec, null, 2)}\n`;
  const { Document, visit } = await import('yaml');
  const document = new Document(spec, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_key, list) {
      list.flow = list.items.every((item) => /^\w+$/.test(String(item)));
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

export function configure(command: Command): void {
  command
    .argument('[name]', 'print this design as a file')
    .option('--json', 'print JSON')
    .action(async (name: string | undefined, { json = false }: { json?: boolean }) => {
      if (name !== undefined) process.stdout.write(await designFile(name, json));
      else process.stdout.write(json ? `${JSON.stringify(entries(), null, 2)}\n` : table());
    });
}
