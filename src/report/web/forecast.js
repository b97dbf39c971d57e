// The page of a forecast.

const mostListedRisks = 1000;

/** @param {Element} parent @param {Calendar} calendar @param {ForecastData} data */
function addQuotes(parent, calendar, data) {
  const added = data.orders.filter((order) => order.request);
  if (added.length === 0) return;
  const columns = added.some(({ request }) => request?.[0] !== null) ? 6 : 4;
  const section = add(parent, "section", "", "quotes");
  add(section, "h2", "What can be promised");
  addTable(
    section,
    ["New order", "Promise", "Chance", "Likely", "Asked for", "Chance of that"].slice(0, columns),
    added.map(({ name, due, chance, range, request = [null, null] }) =>
      [
        name,
        chance < data.confidence ? "no safe date" : calendar.formatMinute(due),
        formatChance(chance),
        calendar.formatMinute(range[1]),
        calendar.formatMinute(request[0]),
        formatChance(request[1]),
      ].slice(0, columns),
    ),
  );
  const [more, margin] = data.moreLateOrders;
  const cost =
    more > margin
      ? `About ${formatNumber(+more.toPrecision(2))} more of the open orders will be late. `
      : "The number of late orders does not clearly rise. ";
  const delayed =
    data.delays.length > 0 ? "These are clearly delayed:" : "No order is clearly delayed.";
  add(section, "p", cost + delayed);
  if (data.delays.length === 0) return;
  addTable(
    section,
    ["Order", "Delay", "Give or take", "On time before", "On time after"],
    data.delays.map(({ order, delay, chanceBefore }) => [
      data.orders[order].name,
      ...delay.map((time) => calendar.formatDuration(time)),
      formatChance(chanceBefore),
      formatChance(data.orders[order].chance),
    ]),
  );
}

/** @param {Element} parent @param {Calendar} calendar @param {OrderForecast[]} orders */
function addRisks(parent, calendar, orders) {
  const section = add(parent, "section", "", "risks");
  add(section, "h2", "Orders at risk");
  if (orders.length === 0) {
    add(section, "p", "There are none.");
    return;
  }
  if (orders.length > mostListedRisks) {
    add(section, "p", `These are the worst ${formatNumber(mostListedRisks)}.`, "note");
  }
  addTable(
    section,
    ["Order", "On time", "Due", "Likely (p50)", "Nine times in ten by (p90)"],
    orders
      .slice(0, mostListedRisks)
      .map(({ name, chance, due, range }) => [
        name,
        formatChance(chance),
        ...[due, range[1], range[2]].map((time) => calendar.formatMinute(time)),
      ]),
  );
}

{
  const data = /** @type {ForecastData} */ (pageData());
  const calendar = new Calendar(data);
  const orders = [...data.orders].sort((a, b) => a.chance - b.chance || a.range[1] - b.range[1]);
  const open = orders.filter((order) => !order.request);
  const atRisk = open.filter((order) => order.chance < data.confidence);
  const main = pageBody();
  add(main, "h1", document.title);
  add(
    main,
    "p",
    `Of ${counted(open.length, "open order")}, about ${formatNumber(Math.round(data.lateOrders[0]))} ` +
      `will be late. ${counted(atRisk.length, "is", "are")} at risk, with a chance below ` +
      `${formatNumber(100 * data.confidence)}\u00a0% of being on time.`,
    "lead",
  );
  const basis =
    `The shop was run on from ${calendar.formatTime(data.span[0])} in ` +
    `${counted(data.futures, "future")}, under ${data.policy}` +
    `${open.length < orders.length ? ", with the new orders" : ""}.`;
  add(main, "p", [basis, ...sentencesOf(data.notes)].join(" "), "note");
  addWarnings(main, data);
  addQuotes(main, calendar, data);
  addRisks(main, calendar, atRisk);
  addOrderRanges(main, calendar, data, orders);
  addComingLoad(main, calendar, data);
  drawFigures();
}
