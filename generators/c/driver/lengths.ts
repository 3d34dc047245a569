// How long the key and the IV are.
import { InputError } from '../../errors';
import { LIMITS } from '../../limits';
import { hexDigits, type KeyingPart } from '../../machine/keying';
import { range } from '../../range';
import type { CSource } from '../reading';
import { constantIn, type Project } from '../sources';
import { type CType, sizeOf } from '../syntax/types';
import type { Unit } from '../syntax/unit';
import { API_HEADER, API_LENGTH } from '../text/frameworks';
import type { PlaceholderUse } from './calls';

const PARTS = {
  key: { word: 'KEY', title: 'key', setting: 'keyBytes', inApi: 'KEY' },
  iv: { word: 'IV', title: 'IV', setting: 'ivBytes', inApi: 'NONCE' },
} as const;
const MAX_NUMBER_BYTES = 16;
const MAX_SIZES = 64;

function fromApi(project: Project, part: KeyingPart): number[] {
  const api = project.header(API_HEADER);
  const name = [...(api?.macros.keys() ?? [])].find((one) => API_LENGTH.exec(one)?.[1] === PARTS[part].inApi);
  const length = api && name !== undefined ? constantIn(api, name) : undefined;
  return length === undefined ? [] : [Number(length)];
}

/** eSTREAM counts them off, in bits, until one is too large. */
function fromEstream(unit: Unit, part: KeyingPart): number[] {
  const { word } = PARTS[part];
  if (!unit.macros.has(`ECRYPT_${word}SIZE`)) return [];
  const most = constantIn(unit, `ECRYPT_MAX${word}SIZE`);
  const sizes = range(MAX_SIZES).flatMap((at) => constantIn(unit, `ECRYPT_${word}SIZE(${at})`) ?? []);
  return [...new Set(sizes.filter((bits, at) => at === 0 || bits <= (most ?? bits)).map((bits) => Number(bits) / 8))];
}

/** A pointer to numbers says nothing of how many there are. */
export function sizeOfArgument(type?: CType): number | undefined {
  const whole = type?.kind === 'pointer' && /^(?:struct|array)$/.test(type.to.kind) ? type.to : type;
  return (whole && whole.kind !== 'pointer' && sizeOf(whole)) || undefined;
}

export function lengthOf(
  part: KeyingPart,
  { project, unit, spec }: { project: Project; unit: Unit; spec: CSource },
  allUses: readonly PlaceholderUse[],
): { length: number; warnings: string[] } {
  const { word, title, setting } = PARTS[part];
  const uses = allUses.filter((use) => use.word === word);
  const digits = spec[part] === undefined ? undefined : hexDigits(spec[part]).length;
  if (uses.length === 0) {
    if (!digits && !spec[setting]) return { length: 0, warnings: [] };
    const flag = digits ? `--${part}` : `--${part}-bytes`;
    throw new InputError(`${flag}: nothing takes the ${title}. Pass it as ${word}, such as --init 'seed(${word})'.`);
  }
  const [api, estream] = [fromApi(project, part), fromEstream(unit, part)];
  const typed = uses.map(({ type }) => sizeOfArgument(type)).find(Boolean);
  const given = spec[setting] ?? (digits === undefined ? undefined : Math.ceil(digits / 2));
  const length = given ?? api[0] ?? estream[0] ?? typed;
  if (length === undefined) {
    throw new InputError(`${project.name}: the length of the ${title} is not known. Give it with --${part}-bytes N.`);
  }
  if (!Number.isInteger(length) || length < 0 || length > LIMITS.keyBytes) {
    throw new InputError(
      `${project.name}: the ${title} must have from 0 to ${LIMITS.keyBytes} whole bytes, not ${length}`,
    );
  }
  if (length > MAX_NUMBER_BYTES && uses.some(({ isNumber }) => isNumber)) {
    throw new InputError(`${word} is passed as a number, which holds at most ${MAX_NUMBER_BYTES} bytes, not ${length}`);
  }
  const declared = [...new Set([...estream, ...api])];
  const [only] = uses.length === 1 ? uses : [];
  const warning =
    declared.length > 0 && !declared.includes(length)
      ? `the ${title} has ${length} bytes, but the cipher declares ${declared.slice(0, 8).join(', ')}.`
      : only && typed !== undefined && typed < length
        ? `the ${title} has ${length} bytes, but the argument that ${word} is passed to holds only ${typed}.`
        : [];
  return { length, warnings: [warning].flat() };
}
