import { fail } from "../../diagnostics/diagnostic.js";
import type { FlipFlop, Latch } from "../../netlist/cell.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { type Net, ONE, X, ZERO } from "../../netlist/value.js";
import type { Circuit } from "../circuit/circuit.js";
import { evaluate } from "../evaluation/evaluate.js";
import type { Logic } from "../evaluation/logic.js";
import { CombinationalRun } from "../processes/combinational.js";
import type * as ast from "../syntax/ast.js";
import type { ModulePort } from "./ports.js";

/** The levels of a primitive's ports, by which its rows are matched. */
interface Levels {
  readonly logic: Logic;
  readonly state: Net;
  readonly inputs: readonly Net[];
}

/**
 * Builds a user-defined primitive (IEEE 1364-2005, 8): a gate, a latch, or a flip-flop whose level rows are its
 * asynchronous controls. Rows that match only an x, or that give one, are there for simulators.
 */
export function buildTruthTable(circuit: Circuit, ports: readonly ModulePort[], table: ast.UdpTable): void {
  const { logic } = circuit;
  const run = new CombinationalRun(circuit);
  const output = ports[0]?.inside;
  const isScalar = ports.every(
    (port, place) => port.type.width === 1 && (port.direction === "output") === (place === 0),
  );
  if (
    output?.kind !== "variable" ||
    !isScalar ||
    table.rows.some((row) => row.inputs.length !== ports.length - 1)
  ) {
    fail(
      "bad-gate",
      "a primitive has one output, and then a one-bit input for each column of its table",
      table.range,
    );
  }
  const signal = circuit.signalOf(output.variable);
  const levels = {
    logic,
    state: signal.read(0, 1)[0],
    inputs: ports.slice(1).map((port) => evaluate(run, port.inside)[0]),
  };
  const acting = table.rows.filter(
    (row) => (row.output === "0" || row.output === "1") && row.output !== row.state,
  );
  const levelRows = acting.filter((row) => !row.inputs.some(isEdge));
  const set = anyGives(levels, levelRows, "1");
  if (table.rows.every((row) => row.state === undefined)) {
    circuit.drive(signal, 0, [set], table.range);
    return;
  }
  const clear = anyGives(levels, levelRows, "0");
  const edgeRows = acting.filter(
    (row) => edgesOf(row).length > 0 && !row.inputs.includes("x") && row.state !== "x",
  );
  const latch: Latch = {
    kind: "latch",
    data: [anyGives(levels, withoutGate(levelRows), "1")],
    enable: logic.orBits(set, clear),
    init: [X],
  };
  const controls = { clear, clearValue: [ZERO], load: set, loadData: [ONE] };
  const cell = edgeRows.length === 0 ? latch : { ...clockedBy(levels, edgeRows), ...controls };
  const node = circuit.netlist.add(cell, logic.origin);
  circuit.stateElements.push({ node, signal, bits: [0], isIntended: true });
  circuit.drive(signal, 0, node.output, table.range);
}

const isEdge = (entry: string): boolean => entry.length > 1 || entry === "p" || entry === "n";
const allows = (entry: string, level: "0" | "1"): boolean =>
  entry === level || entry === "?" || entry === "b";

/** The changes between 0 and 1 that a row waits for. */
function edgesOf({ inputs }: ast.UdpRow): { column: number; falling: boolean }[] {
  const column = inputs.findIndex(isEdge);
  const [from, to] = { p: "01", n: "10" }[inputs[column]] ?? inputs[column] ?? "xx";
  const rises = allows(from, "0") && allows(to, "1") ? [{ column, falling: false }] : [];
  return allows(from, "1") && allows(to, "0") ? [...rises, { column, falling: true }] : rises;
}

function anyGives({ logic, state, inputs }: Levels, rows: readonly ast.UdpRow[], output: "0" | "1"): Net {
  const fits = (entry: string, net: Net): Net => {
    if (entry === "0" || entry === "1") return entry === "1" ? net : logic.notBit(net);
    return entry === "x" ? ZERO : ONE;
  };
  const giving = rows.filter((row) => row.output === output);
  const hits = giving.map((row) => [
    fits(row.state ?? "?", state),
    ...row.inputs.map((entry, column) => fits(entry, inputs[column])),
  ]);
  return logic.any(hits.map((columns) => logic.all(columns)));
}

/** Leaves out the columns on which all rows agree, so that a latch's data does not change as it closes. */
function withoutGate(rows: readonly ast.UdpRow[]): ast.UdpRow[] {
  const isGate = (entry: string, column: number): boolean =>
    rows.every(({ inputs }) => inputs[column] === entry);
  return rows.map((row) => ({
    ...row,
    inputs: row.inputs.map((entry, column) => (isGate(entry, column) ? "?" : entry)),
  }));
}

function clockedBy(levels: Levels, rows: readonly ast.UdpRow[]): FlipFlop {
  const { logic, state, inputs } = levels;
  const [{ column, falling }] = edgesOf(rows[0]);
  const other = rows.find((row) =>
    edgesOf(row).some((edge) => edge.column !== column || edge.falling !== falling),
  );
  if (other) {
    fail(
      "bad-sensitivity",
      "a primitive can be synthesised only if one edge of one input clocks it",
      other.range,
    );
  }
  const set = anyGives(levels, rows, "1");
  const data = logic.mux(logic.orBits(set, anyGives(levels, rows, "0")), [set], [state]);
  return { ...plainFlipFlop(data, inputs[column]), fallingEdge: falling };
}
