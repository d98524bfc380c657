// Made-up invoices and payments, the same for the same seed.

/** Gives whole numbers below its argument. */
export function draws(seed) {
  let state = seed;
  return (bound) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

/** Two tables, as pasted from a spreadsheet. Most invoices are paid, one to three at a time; some memos name them. */
export function ledger(count, seed) {
  const draw = draws(seed);
  const date = (day) => new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10);
  const customers = Math.ceil(count / 20);
  const invoices = Array.from({ length: count }, (_, place) => ({
    name: `INV-${1001 + place}`,
    customer: `Customer ${1 + draw(customers)}`,
    day: Math.floor((90 * place) / count),
    cents: draw(8) === 0 ? 4900 : 2000 + draw(150_000),
  }));
  const open = [...invoices];
  const payments = [];
  while (open.length > 0) {
    const [first] = open;
    const paid = open.filter((one) => one.customer === first.customer && one.day < first.day + 20).slice(0, 1 + draw(3));
    paid.forEach((one) => open.splice(open.indexOf(one), 1));
    const cents = paid.reduce((sum, one) => sum + one.cents, 0) - (draw(20) === 0 ? 1500 : 0);
    const memo = draw(3) === 0 ? paid.map((one) => one.name).join(" ") : "Thank you";
    // Some payments are missing, and some are made twice.
    const times = draw(10) === 0 ? 0 : draw(30) === 0 ? 2 : 1;
    payments.push(...Array(times).fill([date(first.day + 21 + draw(9)), first.customer, memo, (cents / 100).toFixed(2)]));
  }
  const table = (rows) => rows.map((row) => row.join("\t")).join("\n");
  return [
    table([["Invoice", "Customer", "Date", "Amount"], ...invoices.map((one) => [one.name, one.customer, date(one.day), (one.cents / 100).toFixed(2)])]),
    table([["Date", "Payer", "Memo", "Amount"], ...payments.sort()]),
  ];
}
