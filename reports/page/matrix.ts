import type { JobReport } from '../report';
import { markup, type Content, type Markup } from '../text/markup';
import { evidenceText, failuresFirst, plural, STANDINGS, standingOf, statusText, type Section } from '../wording';
import { badge, deferred, findingAnchor, SIGNS } from './findings';

const ROWS_IN_VIEW = 40;
const KIND_TITLES: Record<JobReport['kind'], string> = {
  check: 'Exact properties',
  battery: 'Statistical tests',
  predict: 'Prediction',
  compare: 'Comparisons',
  fuzz: 'Fuzzing',
};

export type AnchorOf = (section: Section) => string;

/** Leaves out the job's kind, where the place says it or it does not matter. */
export function shortLink(section: Section, anchorOf: AnchorOf): Markup {
  return markup`<a href="#${anchorOf(section)}">${section.id.replace(/^(check|battery|predict|fuzz) /, '')}</a>`;
}

/** The finding ids that occur, by the part before the slash. */
function columnGroups(sections: readonly Section[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  const fullestFirst = sections.toSorted((a, b) => b.findings.length - a.findings.length);
  for (const id of new Set(fullestFirst.flatMap(({ findings }) => findings.map((finding) => finding.id)))) {
    const [group] = id.split('/');
    groups.set(group, [...(groups.get(group) ?? []), id]);
  }
  return groups;
}

function cell({ findings }: Section, id: string, anchor: string): Markup {
  // A cipher has a finding for each of its cores, and the cell shows the worst.
  const finding = failuresFirst(findings.filter((found) => found.id === id)).at(0);
  if (!finding) return markup`<td></td>`;
  const index = findings.indexOf(finding);
  const standing = standingOf(finding);
  const title = [`${id}: ${statusText(finding)}`, evidenceText(finding)].filter(Boolean).join(', ');
  // The job's own link leads to the same findings, so the keyboard need not stop at every cell.
  const link = markup`href="#${findingAnchor(anchor, index)}" tabindex="-1" title="${title}" aria-label="${standing}"`;
  return markup`<td><a class="${standing}" ${link}>${SIGNS[standing]}</a></td>`;
}

function grid(sections: readonly Section[], anchorOf: AnchorOf): Markup {
  const groups = [...columnGroups(sections)];
  const gap = markup`<td class="gap"></td>`;
  const across = (render: (id: string) => Markup): Content => groups.map(([, ids]) => [gap, ids.map(render)]);
  const rows = sections.map((section) => {
    const anchor = anchorOf(section);
    const cells = across((id) => cell(section, id, anchor));
    return markup`<tr><th scope="row">${shortLink(section, anchorOf)}</th>${cells}</tr>`;
  });
  return markup`
    <div class="scroll" tabindex="0"><table class="matrix">
      <thead>
        <tr><td></td>${across((id) => markup`<th scope="col"><span>${id.slice(id.indexOf('/') + 1)}</span></th>`)}</tr>
        <tr><td></td>${groups.map(([name, ids]) => markup`${gap}<th class="group" colspan="${ids.length}">${name}</th>`)}</tr>
      </thead>
      <tbody>${rows}</tbody>
    </table></div>`;
}

/** A matrix for each kind of job, since different kinds share no findings. */
export function matrices(sections: readonly Section[], anchorOf: AnchorOf): Markup {
  const parts = Object.entries(KIND_TITLES).map(([kind, title]) => {
    const rows = sections.filter((section) => section.kind === kind);
    if (rows.length === 0) return undefined;
    const rest = rows.slice(ROWS_IN_VIEW);
    const more = markup`<summary>${plural(rest.length, 'more job')}</summary>${deferred(grid(rest, anchorOf))}`;
    return markup`
      <h3>${title}</h3>
      ${grid(rows.slice(0, ROWS_IN_VIEW), anchorOf)}
      ${rest.length > 0 && markup`<details class="more">${more}</details>`}`;
  });
  const legend = STANDINGS.map((standing) => badge(standing, standing.replace('-', ' ')));
  return markup`<p class="legend">${legend}</p>${parts}`;
}
