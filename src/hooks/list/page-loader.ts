import type { Run } from '../controller/run.ts';
import { findLastPage, isBeyondEnd, numberOf, numbersFrom, type Paging } from './numbered-pages.ts';
import { totalsDisagree } from './pages.ts';
import type { Fetched, ListRun } from './page-source.ts';
import type { ListState, ShownList } from './shown-list.ts';

/** What a run of a numbered list is to fetch. */
export interface PageRun {
  /** The page that it is for. */
  number: number;
  /** How many of the pages on screen it keeps. */
  kept: number;
  /** The total that its pages have to agree with. */
  total?: number;
  /** Whether the page is shown even if it lies beyond the list's end. */
  isAsAsked?: boolean;
}

type Loading = Run & PageRun & ListRun;

/** Fetches the pages of one run so that they fit each other and those on screen, and lie within the list's end. */
export const loadPages = async (
  run: Loading,
  shown: Pick<ShownList<ListState, PageRun>, 'fetch' | 'source' | 'runner'>,
  paging: Paging,
  methodAt: (number: number) => unknown,
): Promise<Fetched[]> => {
  const { topPage, append } = paging;
  const fetchPage = (number: number, force?: boolean): Promise<Fetched> =>
    shown.fetch(run, number, number === run.number ? run.method : methodAt(number), force);
  const fetchAll = (force?: boolean): Promise<Fetched[]> =>
    Promise.all(
      numbersFrom(append ? topPage + run.kept : run.number, run.number).map(number => fetchPage(number, force)),
    );
  const mustRealign = (fetched: Fetched[]): boolean =>
    shown.runner.latest === run && totalsDisagree([run, ...fetched.map(page => shown.source.read(page))]);

  let fetched = await fetchAll();
  // Each step is taken once, and none invalidates anything, so a total that keeps changing keeps nobody fetching.
  if (mustRealign(fetched)) {
    const renew = async (page: Fetched): Promise<Fetched> =>
      page.reply?.fromCache ? fetchPage(numberOf(page), true) : page;
    fetched = await Promise.all(fetched.map(renew));
  }
  if (append && mustRealign(fetched)) {
    run.kept = 0;
    fetched = await fetchAll(true);
  }

  const [only] =
    append || run.isAsAsked || shown.runner.latest !== run ? [] : fetched.map(page => shown.source.read(page));
  if (!only || !isBeyondEnd(only, paging)) return fetched;
  // What the cache has from before the list shrank would lead beyond its end again.
  const probes = new Map<number, Fetched>();
  const probe = async (number: number): Promise<Fetched> => {
    let page = probes.get(number) ?? (await fetchPage(number));
    if (page.reply?.fromCache && totalsDisagree([only, shown.source.read(page)])) page = await fetchPage(number, true);
    probes.set(number, page);
    return page;
  };
  return [await probe(await findLastPage(only, paging, async number => shown.source.read(await probe(number))))];
};
