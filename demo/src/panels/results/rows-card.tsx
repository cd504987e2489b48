import type { JSX } from 'preact';
import { counted } from '../../../../src/wording/numbers.js';
import { Select } from '../../controls/fields.js';
import { Card, Notices } from '../../controls/layout.js';
import { opened } from '../../state/data.js';
import { subject } from '../../state/model.js';
import {
  chosenFilter,
  chosenOrder,
  filter,
  filters,
  listing,
  order,
  orders,
  page,
  scoring,
} from '../../state/rows.js';
import type { RowFilter, RowOrder } from '../../worker/scored-rows.js';
import { ReasonsPanel } from './reasons-panel.js';
import { RowsGrid } from './rows-grid.js';

const FILTERS: Record<RowFilter, string> = {
  all: 'All rows',
  flagged: 'Flagged',
  mistakes: 'Mistakes',
  falseAlarms: 'False alarms',
  misses: 'Misses',
};

const ORDERS: Record<RowOrder, string> = {
  query: 'By query, best first',
  highest: 'Highest score first',
  lowest: 'Lowest score first',
  error: 'Largest error first',
  worst: 'Worst mistake first',
  file: 'As in the file',
};

export function RowsCard(): JSX.Element {
  const { problem } = scoring.value;
  const view = listing.value;
  const shown = page.value.value;
  const source = subject.value?.result
    ? 'the final model, which was trained on them'
    : 'this model';
  return (
    <Card
      anchor="rows"
      title={filters.value.length > 1 ? 'Why was a row flagged?' : 'Why does a row have its score?'}
      note={`The rows of ${opened.value?.data.name}, scored by ${source}. Pick one to see its reasons.`}
    >
      {problem && <Notices notices={[`This model cannot score the open file. ${problem}`]} />}
      {!problem && !shown && <progress aria-label="Listing the rows" />}
      {view && shown && (
        <>
          <div class="toolbar">
            {filters.value.length > 1 && (
              <Select
                label="Show"
                value={filter.value}
                options={filters.value.map((it) => [it, FILTERS[it]])}
                onChange={(value) => (chosenFilter.value = value)}
              />
            )}
            <Select
              label="Order"
              value={order.value}
              options={orders.value.map((it) => [it, ORDERS[it]])}
              onChange={(value) => (chosenOrder.value = value)}
            />
            <p class="muted" role="status">
              {counted(shown.total, 'row')}
            </p>
          </div>
          {shown.total > 0 && (
            <div class="rows-and-reasons">
              <RowsGrid view={view} page={shown} />
              <ReasonsPanel view={view} />
            </div>
          )}
        </>
      )}
    </Card>
  );
}
