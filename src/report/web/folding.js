// Folding closed time away. It is squeezed and not cut out, so that every time keeps a place, and a
// machine that runs through the night still shows its work.

const foldedWidth = { allClosed: 0.01, mostClosed: 0.12 };

/** From times to places along the plot, in any unit. @param {Schedule} schedule
 * @param {[number, number]} extent It includes the schedule's span. @returns {Scale} */
function foldingScale(schedule, extent) {
  const used = schedule.machines.filter((row) => row.work.length > 0);
  const [first, last] = schedule.data.span;
  const changes = used
    .flatMap((row) =>
      row.closed.flatMap((bar) => [
        [bar.from, 1],
        [bar.to, -1],
      ]),
    )
    .concat([
      [first, -used.length],
      [last, used.length],
      [extent[1], 0],
    ])
    .sort((a, b) => a[0] - b[0]);
  const [times, places] = [[extent[0]], [0]];
  let closed = used.length;
  for (const [time, change] of changes) {
    const length = time - times[times.length - 1];
    if (length > 0) {
      const some = closed >= 0.75 * used.length ? foldedWidth.mostClosed : 1;
      places.push(
        places[places.length - 1] +
          length * (closed === used.length ? foldedWidth.allClosed : some),
      );
      times.push(time);
    }
    closed += change;
  }
  return d3.scaleLinear().domain(times).range(places);
}
