// The data that src/report/*.c put into a page. null stands for unstable, infinite or undefined.

type Value = number | null;
type Drawing = d3.Selection<SVGGElement, unknown, null, undefined>;
type Scale = d3.ScaleContinuousNumeric<number, number>;
type Row<Texts extends string, Numbers extends string> = Record<Texts, string> &
  Record<Numbers, Value>;

interface Rule {
  formula: string;
  tree: [label: string, arity: number][]; // in postfix order
}

interface Policy {
  id: string;
  values: Value[]; // one for each objective
  trained?: boolean;
  twin?: number; // the classic pair that a trained policy is
  routing: number; // a place in Run.routings
  jsr: Rule;
  mar: Rule;
  command: string;
}

type Gain = [ours: Value, theirs: Value, margin: Value]; // of the 95 % interval of the difference

// Policies are given by their place in Run.policies.
interface Objective {
  name: string;
  meaning: string;
  specialist: number;
  isTime: boolean;
  classic?: number;
  pullingClassic?: number;
}

interface Pairing {
  policy: number;
  rival: number;
  gains: Gain[]; // for each objective, then for late jobs and for their total tardiness
}

interface StoredRecord {
  config: Record<string, unknown>;
  [key: string]: unknown;
}

interface Run {
  record: StoredRecord;
  history: Record<string, Value>[];
  basis: "none" | "unseen" | "heldBack" | "trainingJobs";
  replications: number;
  jobs: number;
  unit: string;
  unitSeconds: number;
  knee: number;
  baseline?: number;
  mainRival?: number;
  classics: number;
  dominated: number;
  objectives: Objective[];
  policies: Policy[];
  terminals: Row<"name" | "kind" | "meaning", never>[];
  namedRules: Run["terminals"];
  pairings: Pairing[];
  routings: string[];
  rollouts: string;
  trainedOn: string;
  modelCheck?: ModelCheck;
}

interface ModelCheck {
  orders: number;
  rows: (Row<"figure" | "centre", "plant" | "closest"> & { baseline?: Value })[];
  verdict: string;
  warning: string;
}

interface Study {
  record: StoredRecord;
  summary: Row<"set" | "method", "hvr" | "igd" | "spacing" | "nodes" | "cpu_seconds">[];
  indicators: Row<"set" | "method", "run" | "hvr" | "igd" | "igd_mean" | "igd_plus" | "spacing">[];
  runs: Row<"method", "run" | "cpu_seconds" | "nodes">[];
  generations: Row<"method", "run" | "evaluations" | "cpu_seconds" | "hvr" | "igd">[];
  tests: Row<"set" | "measure" | "a" | "b" | "a_is", "median_a" | "median_b" | "pairs" | "p">[];
}

type Share = "pairs_d" | "total_d" | "beat_all" | "c_pb" | "c_pb_stable";

interface Comparison {
  folder: string;
  dominance: Row<"scenario", Share | "unstable_b" | "unstable_p">[];
  effects: Row<"response" | "factor", "low" | "high" | "effect" | "p">[];
  deviation: Row<
    "scenario" | "objective" | "policy" | "benchmark",
    "value" | "benchmark_value" | "rd"
  >[];
  wins: Row<"objective" | "policy", "wins" | "ties" | "losses" | "ard">[];
}

interface ReportData {
  run: Run | null;
  study?: Study;
  comparison?: Comparison;
}

interface CalendarData {
  downtimes?: GanttData["downtimes"];
  span: [number, number];
  unit: string;
  unitSeconds: number;
  origin: Value; // time 0 in seconds since 1970, if the shop has dates
  offset: number; // of the wall clock from UTC at time 0, in seconds
  leads: [number, number][]; // from each time on, the wall clock has been put so far forward
}

type Cause =
  | "busy"
  | "resource"
  | "pieces"
  | "kept_idle"
  | "passed_over"
  | "closed"
  | "maintenance"
  | "down"
  | "transport"
  | "all_down"
  | "wait"
  | "outside"
  | "wait_or_outside"
  | "parts"
  | "material"
  | "pinned"
  | "held_back"
  | "before_now";

interface GanttData extends CalendarData {
  machines: string[]; // the rows: machines, places in their batches, and then operators and tools
  firstRows: number[]; // of each machine, and last of the operators and tools
  groups: [name: string, ...machines: number[]][];
  families: string[];
  jobs: [
    name: string,
    release: number,
    due: Value,
    outcome: number, // 0 for on time, 1 for late and 2 for cancelled
    tardiness: number,
    urgent: number,
    onTimeChance: Value,
    complete: Value,
    work: number, // these two are the parts of its flow time in which it does not wait
    setup: number,
    latestStart: Value,
    becameLate: number,
  ][];
  operations: [
    job: number,
    name: string,
    row: number,
    start: number,
    setupEnd: number,
    end: number,
    family: number,
    backFromOutside: Value,
  ][];
  causes: Cause[];
  waits: [
    job: number,
    step: number, // in its route
    from: number,
    to: number,
    machine: Value,
    part: Value,
    ...causesAndDurations: number[],
  ][];
  isPulled: boolean;
  pauses: [row: number, from: number, to: number][]; // for lack of an operator, a tool or pieces
  priorities: [priority: number, waitsForSoonest: number, ...machines: number[]][]; // none, or one for each operation
  centres: GanttData["groups"]; // only with priorities
  isRepaired: boolean;
  changes: [job: number, step: number, oldMachine: Value, oldStart: Value, reason: string][];
  carriedTitles: string[];
  carried: (string | null)[][]; // none, or a row for each operation; null is as in the row before
  holdings: [job: number, operation: string, row: number, from: number, to: number][];
  downtimes: [row: number, from: number, to: number, kind: number][]; // closed, broken, maintenance
  now: Value;
  safeChance: number;
  advice: string;
  downtimeIsCut: boolean;
}

type Estimate = [mean: number, margin: number];

interface OutlookData extends CalendarData {
  policy: string;
  notes: string; // these two have a line each
  warnings: string;
}

interface OrderForecast {
  name: string;
  due: Value;
  range: [p10: number, p50: number, p90: number];
  chance: number;
  request?: [date: Value, chance: Value]; // only a new order has it
}

interface CentreLoad {
  name: string;
  periods: [known: number, drawn: number, open: number][];
}

interface ForecastData extends OutlookData {
  futures: number;
  confidence: number;
  lateOrders: Estimate;
  moreLateOrders: Estimate;
  orders: OrderForecast[];
  delays: { order: number; delay: Estimate; chanceBefore: number }[];
  edges: number[]; // of the periods
  periodDays: number;
  centres: CentreLoad[];
}

type WhatIfFigure = [value: number, change: number, margin: number];

interface WhatIfRow {
  name: string;
  changes: string;
  figures: Record<string, WhatIfFigure>;
}

interface WhatIfData extends OutlookData {
  runs: number;
  replays: boolean;
  findsBottlenecks: boolean;
  objective: string;
  meaning: string;
  rows: WhatIfRow[]; // today's is first
}
