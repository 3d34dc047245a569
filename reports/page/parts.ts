// The parts of the page, in the order in which they appear.
import { markup, type Content, type Markup } from '../text/markup';
import type { Change, Report } from '../report';
import {
  headline,
  needsAttention,
  plural,
  regressionsFirst,
  sectionsOf,
  troublesOf,
  urgentSectionsFirst,
  type Section,
  type Trouble,
} from '../wording';
import { failureChartsByJob, trendCharts, type Chart } from './charts';
import { chartFigure, pairFigure, sectionFigures } from './figures';
import { badge, deferred, detailTables, findingList, findingRow, subjectFacts, table } from './findings';
import { matrices, shortLink, type AnchorOf } from './matrix';
import { wiringOf } from './wiring';

const CHANGES_IN_VIEW = 25;
const TROUBLES_IN_VIEW = 25;
const WARNINGS_IN_VIEW = 10;
const TROUBLES_OPEN = 3;
const PAIR_PLOTS_IN_VIEW = 12;
const JOBS_WITH_PICTURES = 100;

/** A part with no content is left out. */
export type Part = readonly [title: string, content: Content];

/** The first `limit` items, and the rest behind a line that opens. */
function folded<T>(items: readonly T[], limit: number, render: (items: readonly T[]) => Markup): Content {
  if (items.length <= limit) return items.length > 0 && render(items);
  const rest = items.slice(limit);
  const more = markup`<details class="more"><summary>${rest.length} more</summary>${deferred(render(rest))}</details>`;
  return [render(items.slice(0, limit)), more];
}

function changeList(changes: readonly Change[]): Content {
  if (changes.length === 0) return markup`<p>Nothing changed.</p>`;
  const row = ({ regression, job, finding, summary }: Change): Content[] => [
    regression ? badge('fail', 'regression') : badge('note', 'change'),
    job,
    finding,
    summary,
  ];
  return folded(regressionsFirst(changes), CHANGES_IN_VIEW, (shown) =>
    table(['kind', 'job', 'finding', 'what changed'], shown.map(row)),
  );
}

function warningList({ warnings = [] }: Report): Content {
  return folded(
    warnings,
    WARNINGS_IN_VIEW,
    (shown) => markup`<ul>${shown.map((text) => markup`<li>${text}</li>`)}</ul>`,
  );
}

function jobLink(section: Section, anchorOf: AnchorOf): Markup {
  return markup`<a href="#${anchorOf(section)}">${section.id}</a>`;
}

function troubleList(sections: readonly Section[], anchorOf?: AnchorOf): Content {
  const troubles = troublesOf(sections);
  const row = (trouble: Trouble): Markup =>
    findingRow(trouble, trouble.section.command, {
      open: troubles.slice(0, TROUBLES_OPEN).includes(trouble),
      job: anchorOf && jobLink(trouble.section, anchorOf),
    });
  return folded(troubles, TROUBLES_IN_VIEW, (shown) => markup`<div class="list">${shown.map(row)}</div>`);
}

/** One plot for each generator, however many jobs test it. */
function pairGallery(sections: readonly Section[], anchorOf: AnchorOf): Content {
  const plots = new Map<string, Markup>();
  for (const section of sections) {
    const { output, state } = section.figures ?? {};
    const plot = output?.pairs ?? state?.pairs;
    const generator = section.subject.hash ?? section.subject.name;
    if (!plot || plots.has(generator) || plots.size === PAIR_PLOTS_IN_VIEW) continue;
    plots.set(generator, pairFigure(shortLink(section, anchorOf), plot, output?.pairs ? 'y' : 'x'));
  }
  const hint = 'Each word against the next. A good generator fills the square evenly; lines and bands are structure.';
  return plots.size > 0 && markup`<p class="hint">${hint}</p><div class="figures gallery">${[...plots.values()]}</div>`;
}

function chartGrid(charts: readonly Chart[]): Content {
  return charts.length > 0 && markup`<div class="figures">${charts.map(chartFigure)}</div>`;
}

function jobEntry(section: Section, anchor: string, pictures: boolean): Markup {
  const { standing, word, detail } = headline(section.verdict, section.findings);
  const body = markup`
    <div class="body">
      ${findingList(section, anchor)}
      ${wiringOf(section.findings)}
      ${sectionFigures(section, pictures)}
      ${detailTables(section.details)}
      <h3>Subject</h3>${subjectFacts(section)}
    </div>`;
  return markup`
    <details class="job" id="${anchor}">
      <summary>
        ${badge(standing, word.toLowerCase())}
        <b>${section.id}</b>
        <span>${detail}</span>
        <small>${section.seconds !== undefined && `${section.seconds.toFixed(1)} s`}</small>
      </summary>
      ${deferred(body)}
    </details>`;
}

function planParts(report: Report): Part[] {
  const inPlanOrder = sectionsOf(report);
  const anchors = new Map(inPlanOrder.map((section, index) => [section, `job-${index + 1}`]));
  const anchorOf: AnchorOf = (section) => anchors.get(section) ?? '';
  const sections = urgentSectionsFirst(inPlanOrder);
  const jobs = sections.map((section, index) => jobEntry(section, anchorOf(section), index < JOBS_WITH_PICTURES));
  const prompt = `Filter ${plural(jobs.length, 'job')}`;
  const filter = markup`<input type="search" placeholder="${prompt}" aria-label="${prompt}" hidden>`;
  return [
    ['Changes since the baseline', report.changes && changeList(report.changes)],
    ['Needs attention', troubleList(sections, anchorOf)],
    ['Warnings', warningList(report)],
    ['Overview', matrices(sections, anchorOf)],
    ['Pair plots', pairGallery(inPlanOrder, anchorOf)],
    ['Batteries', chartGrid(failureChartsByJob(sections))],
    ['Trends', chartGrid(trendCharts(report.history ?? []))],
    ['Jobs', markup`${filter}<div class="list">${jobs}</div>${detailTables(report.details)}`],
  ];
}

function subjectParts(report: Report): Part[] {
  const [section] = sectionsOf(report);
  const plots = sectionFigures(section, true);
  const troubles = troubleList([section]);
  const findings = section.findings.filter((finding) => !needsAttention(finding));
  return [
    ['Needs attention', troubles],
    ['Warnings', warningList(report)],
    [troubles ? 'Other findings' : 'Findings', findings.length > 0 && findingList({ ...section, findings }, 'finding')],
    ['Parts of the state', wiringOf(section.findings)],
    ['Plots', plots.some(Boolean) && plots],
    ['Tables', Boolean(section.details?.length) && detailTables(section.details)],
    ['Subject', subjectFacts(section)],
  ];
}

export function partsOf(report: Report): Part[] {
  return (report.jobs ? planParts(report) : subjectParts(report)).filter(([, content]) => content);
}
