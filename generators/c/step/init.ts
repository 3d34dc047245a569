// The call that --init names.
import { refuse } from '../refusal';
import type { Pointer } from '../run/cells';
import type { Runtime } from '../run/runtime';
import { startsType } from '../syntax/declarators';
import { expression } from '../syntax/expressions';
import { CParser } from '../syntax/parser';
import { type CType, decayed } from '../syntax/types';
import { valueOf } from '../syntax/typing';
import type { Unit } from '../syntax/unit';
import { type CToken, tokensAt } from '../text/tokens';

/** The step's pointer argument. */
export interface StatePointer {
  readonly address: Pointer;
  readonly type: CType;
}

const INIT = { file: '--init', line: 0 };
const STATE = '__tcheck_state';

/** The state may have any name that is free, or be left out. */
function withStateNamed(parser: CParser): readonly CToken[] {
  const { tokens, names } = parser;
  const state = tokensAt(INIT, STATE);
  const callee = names.find(tokens[0].text);
  const starts: number[] = [];
  if (callee?.kind !== 'function' || tokens[1]?.text !== '(') return tokens;
  for (parser.at = 2; !parser.is(')'); parser.accept(',')) {
    starts.push(parser.at);
    while (!parser.is(',') && !parser.is(')')) parser.skip();
  }
  const { parameters } = callee.type;
  const position = parameters.findIndex(({ type }) => decayed(type).kind === 'pointer');
  const from = starts[position] ?? parser.at;
  if (position >= 0 && starts.length === parameters.length - 1) {
    const comma = starts.length > 0 ? tokensAt(INIT, ',') : [];
    return tokens.toSpliced(from, 0, ...(position < starts.length ? [...state, ...comma] : [...comma, ...state]));
  }
  parser.at = tokens[from].text === '&' ? from + 1 : from;
  const { kind, text } = parser.peek();
  const isFree = position >= 0 && kind === 'name' && !names.find(text) && !startsType(parser);
  return isFree && /^[,)]$/.test(parser.peek(1).text) ? tokens.toSpliced(from, parser.at + 1 - from, ...state) : tokens;
}

/** Returns where the state is afterwards, which may be a global that was passed, or memory that the call made. */
export function runInit(run: Runtime, unit: Unit, text: string, state?: StatePointer): Pointer | undefined {
  const written = unit.parserOf(INIT, text.trim().replace(/;$/, ''));
  if (!written.tokens.some((token) => token.text === '(')) refuse(INIT, 'expected a call, such as seed(42)');
  const tokens = state ? withStateNamed(written) : written.tokens;
  const parser = new CParser(tokens, written.names, written.file, INIT);
  const variable = state && parser.variable(STATE, INIT, state.type);
  if (variable) parser.names.own.set(STATE, variable);
  const call = valueOf(expression(parser));
  if (parser.peek().kind !== 'end') parser.fail('the end of the call');
  return run.apart(() => {
    if (state && variable) run.put(run.create(variable), state.type, state.address);
    const result = run.value(call);
    if (state?.type.kind !== 'pointer' || tokens.some((token) => token.text === STATE)) return state?.address;
    const { to } = state.type;
    if (call.type.kind === 'pointer') return result as Pointer;
    if (call.type.kind === 'struct' && call.type === to) run.put(state.address, to, result);
    const passed = call.kind === 'call' ? call.inputs.find(({ type }) => type.kind === 'pointer') : undefined;
    const address = passed?.kind === 'convert' ? passed.of : passed;
    const global = address?.kind === 'address' && address.of.kind === 'variable' && address.of.variable;
    const isState = global && !global.isConst && address.type.kind === 'pointer' && address.type.to === to;
    return isState ? run.addressOf(global) : state.address;
  });
}
