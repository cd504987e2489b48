import { capitalised } from '../../wording/messages.js';
import { changesOf, RANKERS, tallyOfQueries } from '../../wording/queries.js';
import type { Report } from '../report.js';
import { fixedFor, metricTitle, signed } from './format.js';
import { type Markup, markup, named, table } from './markup.js';

export function drawQueries({ contents: { byQuery, basis } }: Report): Markup | undefined {
  if (!byQuery) return undefined;
  const show = fixedFor(1);
  const tables = changesOf(byQuery).map(([title, queries]) =>
    table(
      'figures many',
      [title, 'Change', ...RANKERS.map(([, head]) => capitalised(head))],
      queries.map((own) => [
        named(own.query),
        markup`<b>${signed(show(own.model - own.rankFusion))}</b>`,
        ...RANKERS.map(([key]) => show(own[key])),
      ]),
    ),
  );
  const source = {
    'held-out': 'while it was held out',
    training: 'which the model was trained on',
    given: 'in this data',
  }[basis];
  return markup`<p>${tallyOfQueries(byQuery)}</p>${tables}
    ${tables.length > 0 && markup`<p class="note">Each figure is the ${metricTitle(byQuery.metric)} of one query, ${source}. The change is from RRF to the model.</p>`}`;
}
