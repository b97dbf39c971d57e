// A schedule's times as dates, days and weeks. Dates are on the shop's wall clock, which UTC stands
// in for. A shop with shifts but no dates begins on a Monday.

const firstMonday = 4 * 86400;

class Calendar {
  /** @param {CalendarData} data */
  constructor(data) {
    this.data = data;
    this.origin = data.origin ?? firstMonday;
    this.hasDates = data.origin !== null && this.dateOf(data.span[1]).getUTCFullYear() < 10000;
    this.hasDays =
      this.hasDates ||
      (data.unitSeconds > 0 &&
        (data.downtimes ?? []).some(([, , , kind]) => kind === 0) &&
        !isNaN(+this.dateOf(data.span[1])));
  }

  /** @param {number} time */
  dateOf(time) {
    const { unitSeconds, leads } = this.data;
    const lead = leads.findLast(([from]) => from <= time)?.[1] ?? 0;
    return new Date(Math.round(1000 * (this.origin + (time + lead) * unitSeconds)));
  }

  /** @param {Date} date */
  timeOf(date) {
    const { unitSeconds, leads } = this.data;
    const wall = (date.getTime() / 1000 - this.origin) / unitSeconds;
    return wall - (leads.findLast(([from, lead]) => from + lead <= wall)?.[1] ?? 0);
  }

  /** By the reader's clock. */
  today() {
    const now = new Date();
    return this.timeOf(new Date(+now - 60000 * now.getTimezoneOffset()));
  }

  /** The day or week that a time is in, or one some way from that.
   * @param {d3.TimeInterval} period @param {number} time @returns {[number, number]} */
  spanOf(period, time, offset = 0) {
    const first = period.offset(period.floor(this.dateOf(time)), offset);
    return [this.timeOf(first), this.timeOf(period.offset(first, 1))];
  }

  /** @param {Date} date */
  formatDay(date) {
    const week = Math.floor((+date / 1000 - firstMonday) / (7 * 86400)) + 1;
    return d3.utcFormat(this.hasDates ? "%a %-d %b" : `%a, week ${week}`)(date);
  }

  /** As jitshop reads it again. @param {number} time */
  exactTime(time) {
    if (!this.hasDates) return String(time);
    const date = this.dateOf(time);
    const seconds = date.getUTCMilliseconds() ? ":%S.%L" : date.getUTCSeconds() ? ":%S" : "";
    return d3.utcFormat(`%Y-%m-%d %H:%M${seconds}`)(date) + this.offsetIfRepeated(time);
  }

  /** Such as +01:00, in an hour that the end of summer time repeats. @param {number} time */
  offsetIfRepeated(time) {
    const { leads, offset, unitSeconds } = this.data;
    const isRepeated = leads.some(([from, lead], i) => {
      const step = i > 0 ? leads[i - 1][1] - lead : 0;
      return time >= from - step && time < from + step;
    });
    if (!isRepeated) return "";
    const seconds = offset + (leads.findLast(([from]) => from <= time)?.[1] ?? 0) * unitSeconds;
    const clock = d3.utcFormat("%H:%M")(new Date(1000 * Math.round(Math.abs(seconds))));
    return (seconds < 0 ? "-" : "+") + clock;
  }

  /** @param {Value} time */
  formatTime(time) {
    if (time === null) return "–";
    if (!this.hasDates) return d3.format(",.2~f")(time);
    const date = this.dateOf(time);
    return d3.utcFormat(`%a %Y-%m-%d %H:%M${date.getUTCSeconds() ? ":%S" : ""}`)(date);
  }

  /** Rounded up, since it may be a promise. @param {Value} time */
  formatMinute(time) {
    if (time === null || !this.hasDates) return this.formatTime(time);
    const minutes = Math.ceil(+this.dateOf(time) / 60000);
    return d3.utcFormat("%a %Y-%m-%d %H:%M")(new Date(60000 * minutes));
  }

  /** @param {number} duration */
  formatDuration(duration) {
    const minutes = Math.round((duration * this.data.unitSeconds) / 60);
    if (minutes < 1) return `${formatNumber(duration)} ${this.data.unit}`.trim();
    const parts = [Math.floor(minutes / 1440), Math.floor(minutes / 60) % 24, minutes % 60];
    return ["d", "h", "min"]
      .flatMap((unit, i) => (parts[i] > 0 ? `${parts[i]} ${unit}` : []))
      .join(" ");
  }
}
