// The appendix of a paper, made from a report: the generator, what is cited, a theorem with its proof for each finding that
// is settled at the full width, and the computations. proofs.tex, proofs.gp and the page all show this one thing.
import { type Computation, type Finding, ownerOf } from '../../suites/core/finding';
import type { Report } from '../report';
import { type Section, sectionsOf } from '../wording';
import { witnessText } from '../wording/witness';
import { CITED, DEFINITIONS, METHODS } from './background';
import { computationText } from './computations';
import { type AppendixBlock, generatorBlocks } from './generator';
import { citationsIn, type InlineText, prose } from './inline';

/** Where a summary goes on to a smaller model, it is no longer a theorem. */
const MEASURED = / ?(?:In a smaller model|In the low \d+ bits).*| This is for one .*?every one\./;
const EXACT_GROUPS = /^(update|control|state|output)\//;

export interface AppendixTheorem {
  /** "A3". */
  readonly label: string;
  /** The finding's id, with the part or the core that it is about. */
  readonly title: string;
  readonly hypothesis: InlineText;
  readonly statement: InlineText;
  readonly proof: readonly InlineText[];
}

export interface AppendixChapter {
  readonly title: string;
  readonly generator: readonly AppendixBlock[];
  readonly theorems: readonly AppendixTheorem[];
  /** The findings that promise something and have no theorem. */
  readonly open: readonly string[];
}

export interface Appendix {
  readonly chapters: readonly AppendixChapter[];
  /** The definitions, the statements that are cited, and the methods that are used. */
  readonly background: readonly { readonly title: InlineText; readonly text: InlineText }[];
  readonly computations: readonly {
    readonly label: string;
    readonly computation: Computation;
    readonly text: InlineText;
  }[];
}

function isSettled({ id, status, evidence, argument }: Finding): boolean {
  const isFull = evidence === 'proved' || evidence === 'exhaustive';
  return (
    EXACT_GROUPS.test(id) &&
    isFull &&
    (status === 'pass' || status === 'fail' || (status === 'note' && argument !== undefined))
  );
}

function titleOf(finding: Finding): string {
  const { part, core } = ownerOf(finding);
  return [finding.id, part && `of ${part}`, core && `of the core ${core}`].filter(Boolean).join(' ');
}

function hypothesisOf({ id, argument, values, bits, status }: Finding, { subject }: Section): string {
  if (values.core !== undefined) return `Take the core ${values.core} alone. Nothing is said of the cipher around it.`;
  const width = argument?.allWidths ? `n = ${bits}, or any other width` : `n = ${bits}`;
  const ofMember = subject.key || subject.iv ? 'its constants, key and IV' : 'its constants and its start';
  const given = argument?.method === 'every key' || values.counterexample ? '' : `, with ${ofMember} as given`;
  const [group] = id.split('/');
  const sequence =
    id === 'output/balanced'
      ? ''
      : { state: ', and the sequence of its states', output: ', and the sequence of its outputs' }[group];
  const failure = status === 'fail' ? ' The property fails.' : '';
  return `Take the generator above${given}${bits === undefined ? '' : `, for ${width}`}${sequence ?? ''}.${failure}`;
}

class AppendixWriter {
  readonly computations = new Map<string, Appendix['computations'][number]>();
  /** All that the arguments say, for finding what they cite and use. */
  readonly said: string[] = [];
  private count = 0;

  chapter(section: Section): AppendixChapter {
    const settled = section.findings.filter(isSettled);
    const labels = new Map(settled.map((finding) => [finding, `A${++this.count}`]));
    const { design } = section.subject;
    const theorems = settled.map((finding) => ({
      label: labels.get(finding) as string,
      title: titleOf(finding),
      hypothesis: prose(hypothesisOf(finding, section)),
      statement: prose(finding.summary.replace(MEASURED, '')),
      proof: this.proofOf(finding).map((line) => prose(this.withReferences(line, finding, labels))),
    }));
    return {
      title: section.id,
      generator: design ? generatorBlocks(design) : [{ text: ['The generator is a plug-in, whose code defines it.'] }],
      theorems,
      open: section.findings.filter(({ id, status }) => EXACT_GROUPS.test(id) && status === 'unknown').map(titleOf),
    };
  }

  private proofOf(finding: Finding): string[] {
    const { argument, evidence, values } = finding;
    const lines = [...(argument?.lines ?? [])];
    const uncited = citationsIn([argument?.method, ...(argument?.theorems ?? [])].join()).filter(
      (name) => !lines.join().includes(name),
    );
    if (uncited.length > 0) lines.push(`The claim follows by ${[...new Set(uncited)].join(' and ')}.`);
    const used = METHODS.filter(([phrase]) => phrase.test(`${argument?.method} ${lines.join()}`));
    if (used.length > 0)
      lines.push(
        `What was computed, on the formulas above, is described under ${used.map(([, title]) => `“${title}”`).join(' and ')}.`,
      );
    if (evidence === 'exhaustive')
      lines.push(
        'This is a computation at the full width, over all the states concerned, and the statement is its result.',
      );
    const labels = (argument?.computations ?? []).map((computation) => this.labelOf(computation));
    if (labels.length > 0)
      lines.push(`The computation${labels.length > 1 ? 's are' : ' is'} ${[...new Set(labels)].join(', ')} below.`);
    const witness = finding.status === 'fail' ? witnessText(finding) : '';
    if (witness) lines.push(`A witness${values.counterexample ? ', for the values named' : ''}: ${witness}`);
    if (values.share) lines.push('The condition and the share come from the method under “Theorems for every key”.');
    this.said.push(...lines);
    return lines;
  }

  private labelOf(computation: Computation): string {
    const key = JSON.stringify(computation);
    if (!this.computations.has(key))
      this.computations.set(key, {
        label: `C${this.computations.size + 1}`,
        computation,
        text: prose(computationText(computation)),
      });
    return this.computations.get(key)?.label as string;
  }

  /** An argument names another finding by its id. */
  private withReferences(line: string, from: Finding, labels: ReadonlyMap<Finding, string>): string {
    return line.replace(/\b(?:update|control|state|output)\/[a-z0-9-]+/g, (id) => {
      const same = [...labels.keys()].filter((other) => other.id === id && ownerOf(other).core === ownerOf(from).core);
      const target =
        same.find((other) => ownerOf(other).part === ownerOf(from).part) ?? (same.length === 1 ? same[0] : undefined);
      return target ? `Theorem ${labels.get(target)}` : id;
    });
  }
}

export function appendixOf(report: Report): Appendix {
  const writer = new AppendixWriter();
  const sections = sectionsOf(report).filter(({ findings }) => findings.some(isSettled));
  const chapters = sections.map((section) => writer.chapter(section));
  const said = writer.said.join(' ');
  const cited = new Set(citationsIn(said));
  const background = [
    ['Definitions', DEFINITIONS],
    ...Object.entries(CITED).filter(([name]) => cited.has(name)),
    ...METHODS.flatMap(([, title, text]) => (said.includes(`“${title}”`) ? [[title, text]] : [])),
  ].map(([title, text]) => ({ title: prose(title), text: prose(text) }));
  return { chapters, background, computations: [...writer.computations.values()] };
}
