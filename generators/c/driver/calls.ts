// Turns the calls of --init and --fill into plain C: KEY, IV, OUT, LEN and the state become the driver's variables.
import type { KeyingPart } from '../../machine/keying';
import { refuse, type SourcePlace } from '../refusal';
import { startsType } from '../syntax/declarators';
import { CParser, type Declared } from '../syntax/parser';
import type { CFunction } from '../syntax/tree';
import type { CType } from '../syntax/types';
import type { Unit } from '../syntax/unit';
import type { CToken } from '../text/tokens';
import { OWN, pointeeOf, pointerLabel, type StateObject, StateObjects } from './state';

/** A statement of the driver, with the place that a message about it names. */
export interface DriverLine {
  readonly place: SourcePlace;
  readonly text: string;
}

export type Placeholder = 'KEY' | 'IV' | 'OUT' | 'LEN';

/** Where a placeholder stands. */
export interface PlaceholderUse {
  readonly word: Placeholder;
  /** The type of the parameter, if the placeholder is the whole argument. */
  readonly type?: CType;
  readonly isNumber?: boolean;
}

const PLACEHOLDER = /^\$?(KEY|IV|OUT|LEN)$/;

/** These two are replaced once the length, and the place of the object, are known. */
export const lengthMark = (part: KeyingPart): string => `${OWN}${part}_length`;
export const addressMark = ({ label }: StateObject): string => `${label}_address`;

export class CallWriter {
  readonly state = new StateObjects();
  readonly uses: PlaceholderUse[] = [];
  /** The functions that are called, outermost first. */
  readonly callees: CFunction[] = [];
  private readonly given = new Set<StateObject>();

  constructor(
    private readonly unit: Unit,
    private readonly find: (name: string) => Declared | undefined,
  ) {}

  fill(place: SourcePlace, text: string): DriverLine[] {
    const lines = this.statements(place, text, 'crypt(s, OUT, OUT, LEN)').map((tokens) => this.line(tokens, true));
    this.given.clear();
    return lines;
  }

  /** A call that is not passed the state may return it, or be passed a global that is the state from then on. */
  init(place: SourcePlace, text: string): DriverLine[] {
    const all = this.statements(place, text, 'seed(42)');
    return all.map((written) => {
      const isAssigned = written[1]?.text === '=' && this.isFree(written[0]);
      const tokens = written.slice(isAssigned ? 2 : 0);
      const [line, { main }, callee] = [
        this.line(tokens, this.state.main !== undefined),
        this.state,
        this.find(tokens[0]?.text),
      ];
      if (!main || callee?.kind !== 'function' || (this.given.has(main) && !isAssigned)) return line;
      const [{ returns }, to] = [callee.type, pointeeOf(main.types[0])];
      if (returns.kind === 'struct' && (returns === to || isAssigned)) {
        const copy = `__builtin_memcpy(${addressMark(main)}, &${OWN}made, sizeof ${OWN}made);`;
        main.types.push({ kind: 'pointer', to: returns });
        return { ...line, text: `{ __typeof__(${line.text.slice(0, -1)}) ${OWN}made = ${line.text} ${copy} }` };
      }
      const isMade = returns.kind === 'pointer' && (isAssigned || all.length === 1 || returns.to.kind === 'struct');
      const global = tokens.findIndex((token, at) => at > 1 && this.isGlobalOf(token, to));
      if (!isMade && global < 0) return line;
      this.given.add(main);
      main.isMoved = true;
      const before = isMade ? '' : `&${tokens[global].text}; `;
      return { ...line, text: `${pointerLabel(main)} = ${before}${line.text}` };
    });
  }

  private isGlobalOf({ text }: CToken, type?: CType): boolean {
    const global = this.find(text);
    if (global?.kind !== 'variable' || global.isConst) return false;
    return global.type === type || (global.type.kind === 'array' && global.type.of === type);
  }

  private parser(tokens: readonly CToken[]): CParser {
    const { names, file } = this.unit.parserOf(tokens[0], '');
    return new CParser(tokens, names, file, tokens[0]);
  }

  /** Cuts tokens at a separator outside brackets. */
  private split(tokens: readonly CToken[], separator: string): CToken[][] {
    if (tokens.length === 0) return [];
    const [parser, parts] = [this.parser(tokens), [[]] as CToken[][]];
    while (parser.peek().kind !== 'end') {
      parser.refuseDoubt();
      if (parser.accept(separator)) parts.push([]);
      else parts[parts.length - 1].push(...parser.skip());
    }
    return parts;
  }

  private statements(place: SourcePlace, text: string, example: string): CToken[][] {
    const all = this.split(this.unit.parserOf(place, text).tokens, ';').filter(({ length }) => length > 0);
    const isCall = (tokens: readonly CToken[]): boolean => tokens.some((token) => token.text === '(');
    return all.length > 0 && all.every(isCall) ? all : refuse(place, `expected a call, such as ${example}`);
  }

  private line(tokens: readonly CToken[], mayOmit: boolean): DriverLine {
    const { file, line } = tokens[0];
    return { place: { file, line }, text: `${this.written(tokens, undefined, mayOmit)};` };
  }

  private placeholder({ text }: CToken): Placeholder | undefined {
    return this.find(text) ? undefined : (PLACEHOLDER.exec(text)?.[1] as Placeholder | undefined);
  }

  private isFree(token: CToken): boolean {
    return (
      token.kind === 'name' && !this.find(token.text) && !this.placeholder(token) && !startsType(this.parser([token]))
    );
  }

  /** `type` is that of the parameter which the tokens are passed to. */
  private written(tokens: readonly CToken[], type?: CType, mayOmit = false): string {
    const parts: string[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const [token, before] = [tokens[at], tokens.slice(0, at).map(({ text }) => text)];
      const isMember = /^(?:\.|->)$/.test(before.at(-1) ?? '');
      const [callee, word] = isMember ? [] : [this.find(token.text), this.placeholder(token)];
      if (callee?.kind === 'function' && tokens[at + 1]?.text === '(') {
        const inside = this.parser(tokens.slice(at + 1)).skip();
        parts.push(this.call(callee, this.split(inside.slice(1, -1), ','), mayOmit && at === 0));
        at += inside.length;
      } else if (word === 'KEY' || word === 'IV') {
        const part = word === 'KEY' ? 'key' : 'iv';
        const measured = before.slice(-2).lastIndexOf('sizeof');
        if (measured >= 0 && /^(?:sizeof|\()$/.test(before[at - 1])) {
          parts.splice(parts.lastIndexOf('sizeof'), 1);
          parts.push(lengthMark(part));
          continue;
        }
        // It is indexed, cast to a pointer, or read through one.
        const isAddress = tokens[at + 1]?.text === '[' || /(?:^|[(,] )\*$|\* \)(?: \()?$/.test(before.join(' '));
        const isNumber = type?.kind === 'integer' && !isAddress;
        this.uses.push({ word, isNumber, type: tokens.length === 1 ? type : undefined });
        parts.push(isNumber ? `${OWN}${part}_number()` : `${tokens.length === 1 ? '(void *)' : ''}${OWN}${part}`);
      } else if (word) {
        this.uses.push({ word, type: tokens.length === 1 ? type : undefined });
        parts.push(word === 'LEN' ? `${OWN}length` : `${tokens.length === 1 ? '(void *)' : ''}${OWN}out`);
      } else parts.push(token.text);
    }
    return parts.join(' ');
  }

  /** The state may have any name that is free, with or without `&`, or be left out. */
  private call(callee: CFunction, given: readonly CToken[][], mayOmit: boolean): string {
    this.callees.push(callee);
    const { parameters } = callee.type;
    const pointees = parameters.map(({ type }) => pointeeOf(type));
    const struct = pointees.findIndex((to) => to?.kind === 'struct');
    const omitted = struct >= 0 ? struct : pointees.findIndex(Boolean);
    const omits = mayOmit && omitted >= 0 && given.length === parameters.length - 1;
    const inputs: readonly (readonly CToken[] | undefined)[] = omits
      ? [...given.slice(0, omitted), undefined, ...given.slice(omitted)]
      : given;
    const wanted = inputs.flatMap((tokens, at) => {
      const [name, ...more] = tokens?.slice(Number(tokens[0]?.text === '&')) ?? [];
      const isState = pointees[at] && (!tokens || (name && more.length === 0 && this.isFree(name)));
      if (!isState) return [];
      const isIndirect = tokens?.[0].text === '&' && pointees[at]?.kind === 'pointer';
      return [{ ...parameters[at], at, isIndirect, written: name?.text, ...(isIndirect && { type: pointees[at] }) }];
    });
    const texts = inputs.map((tokens = [], at) =>
      wanted.some((one) => one.at === at) ? '' : this.written(tokens, parameters[at]?.type),
    );
    this.state.passed(callee.place, wanted).forEach((object, index) => {
      const { at, isIndirect } = wanted[index];
      this.given.add(object);
      object.isMoved ||= isIndirect;
      texts[at] = isIndirect ? `(void *)&${pointerLabel(object)}` : addressMark(object);
    });
    return `${callee.name}(${texts.join(', ')})`;
  }
}
