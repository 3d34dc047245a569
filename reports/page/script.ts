// Runs in the browser. Each function travels as its own source text, so it may use only the others.
import { DRAWING_FUNCTIONS } from './draw';

declare function drawCharts(root: ParentNode): void;

/** Turns the `deferred` content of a `<details>` into elements. */
function expand(details: HTMLDetailsElement): void {
  const pending = details.querySelector(':scope > noscript');
  if (!pending) return;
  details.insertAdjacentHTML('beforeend', pending.textContent ?? '');
  pending.remove();
  drawCharts(details);
}

/** A link names a job as `#job-3`, and one of its findings as `#job-3.5`. */
function reveal(hash: string): void {
  const path = hash.slice(1);
  for (const id of new Set([path.split('.')[0], path])) {
    const target = document.getElementById(id);
    if (!(target instanceof HTMLDetailsElement)) return;
    target.hidden = false;
    // A finding may be folded under its cause.
    for (let at: HTMLElement | null = target; at; at = at.parentElement)
      if (at instanceof HTMLDetailsElement) at.open = true;
    expand(target);
    target.scrollIntoView();
  }
}

function filterJobs(query: string): void {
  for (const job of document.querySelectorAll<HTMLElement>('.job')) {
    job.hidden = !job.firstElementChild?.textContent?.toLowerCase().includes(query.toLowerCase());
  }
}

/** Nothing opens on paper, so the findings in view are printed with their evidence. */
function openForPrint(): void {
  const closed = document.querySelectorAll<HTMLDetailsElement>('section > .list > .finding:not([open])');
  closed.forEach((finding) => (finding.open = true));
  addEventListener('afterprint', () => closed.forEach((finding) => (finding.open = false)), { once: true });
}

function start(): void {
  document.addEventListener('toggle', ({ target }) => expand(target as HTMLDetailsElement), { capture: true });
  document.addEventListener('click', ({ target }) => {
    const link = (target as Element).closest('a');
    if (link) reveal(link.hash);
  });
  addEventListener('hashchange', () => reveal(location.hash));
  addEventListener('beforeprint', openForPrint);
  const filter = document.querySelector('input');
  filter?.removeAttribute('hidden');
  filter?.addEventListener('input', () => filterJobs(filter.value));
  drawCharts(document);
  reveal(location.hash);
}

export const SCRIPT = `${[...DRAWING_FUNCTIONS, expand, reveal, filterJobs, openForPrint, start].join('\n')}\nstart();`;
