// Formulas that C reads differently from the way their author probably meant them.
import { plain } from './spellings';
import { type Operator, partsOf, type Syntax } from './syntax';

const BITWISE: readonly Operator[] = ['|', '^', '&'];
const LOOSER_THAN_SUM: readonly Operator[] = [...BITWISE, '<<', '>>'];
const COMPARISONS: readonly Operator[] = ['==', '!=', '<', '>', '<=', '>='];
const MISREAD_INSIDE: readonly Operator[] = [...BITWISE, '+', '-', ...COMPARISONS];
const CARET_AS_POWER = /(?<![\w.])\d{1,3}[\^ˆ][\w(]|[\w)][\^ˆ]\d{1,3}(?!\w)/;
const SHOWN_CHARACTERS = 300;

function operatorOf(syntax: Syntax): Operator | undefined {
  return syntax.kind === 'chain' ? syntax.links[0].operator : undefined;
}

function needsBrackets(outer: Syntax, inner: Syntax): boolean {
  const [around, within] = [operatorOf(outer), operatorOf(inner)];
  return !!around && !!within && LOOSER_THAN_SUM.includes(around) && MISREAD_INSIDE.includes(within);
}

function reliesOnPrecedence(syntax: Syntax): boolean {
  return partsOf(syntax).some((part) => needsBrackets(syntax, part) || reliesOnPrecedence(part));
}

function reading(syntax: Syntax): string {
  const parts = partsOf(syntax).map((part) => (needsBrackets(syntax, part) ? `(${reading(part)})` : reading(part)));
  switch (syntax.kind) {
    case 'number':
      return syntax.text;
    case 'name':
      return syntax.name;
    case 'call':
      return `${syntax.name}(${parts.join(', ')})`;
    case 'entry':
      return `${syntax.name}[${parts[0]}]`;
    case 'group':
      return `(${parts[0]})`;
    case 'chain': {
      const spelled = syntax.links.map(({ operator }) => (operator.startsWith('*') ? operator : ` ${operator} `));
      return parts.map((part, index) => part + (spelled[index] ?? '')).join('');
    }
    default:
      return syntax.kind + parts[0];
  }
}

/** The operands that it would change to cut down to a word. To a sum or a product that makes no difference. */
export function readFromTheTop(syntax: Syntax): readonly Syntax[] {
  const [operator, parts] = [operatorOf(syntax), partsOf(syntax)];
  if (operator && COMPARISONS.includes(operator)) return parts;
  return operator === '>>' || operator === '/' || operator === '%' ? [parts[0]] : [];
}

/** A warning that shows how the formula is read, where that could be a surprise. */
export function misreading(text: string, syntax: Syntax): string | undefined {
  const caret = CARET_AS_POWER.test(plain(text));
  if (!caret && !reliesOnPrecedence(syntax)) return undefined;
  const whole = reading(syntax);
  const shown = whole.length > SHOWN_CHARACTERS ? `${whole.slice(0, SHOWN_CHARACTERS)}...` : whole;
  return caret
    ? `"^" is XOR, as in C, so this is read as ${shown}. A power is written ** or ².`
    : `C's precedence reads this as ${shown}. Brackets say what you mean.`;
}
