// Appends purchases in batches of 1,000, and prints the events a second. Run in the scratch folder
// where Emmett is installed: it states no licence, so it stays out of this package.
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { PURCHASES, purchase } = require('./books');

const { getPostgreSQLEventStore } = createRequire(join(process.cwd(), 'package.json'))(
  '@event-driven-io/emmett-postgresql',
);

async function main(count) {
  const store = getPostgreSQLEventStore(process.env.DATABASE_URL);
  await store.schema.migrate();
  const columns = PURCHASES.split(',');
  let seconds = 0;
  for (let first = 0; first < count; first += 1000) {
    const events = Array.from({ length: 1000 }, (_, index) => {
      const cells = purchase(first + index, '2006-01').split(',');
      return {
        type: 'PurchaseRecorded',
        data: Object.fromEntries(columns.map((name, at) => [name, cells[at]])),
      };
    });
    const start = performance.now();
    await store.appendToStream('book-big', events);
    seconds += (performance.now() - start) / 1000;
  }
  await store.close();
  console.log(count / seconds);
}

main(Number(process.argv[2]));
