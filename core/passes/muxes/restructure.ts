import type { Builder } from "../../netlist/builder.js";
import { isKind, type Netlist } from "../../netlist/netlist.js";
import { isConstantNet, type Net, ONE, type Value, ZERO } from "../../netlist/value.js";
import { TimingEstimate } from "../../timing/estimate.js";
import { isUndefinedNet, laneInputs, sharedInputs } from "../lanes.js";
import { orderLogic } from "../order.js";
import { Readers } from "../readers.js";
import { Rewriter } from "../simplify/rewriter.js";
import { trimUnusedBits } from "../trim.js";
import { chainRule } from "./chains.js";
import { gateFamilies, mergeFamily } from "./gate-families.js";
import { expandIndexedReads } from "./indexed-reads.js";
import type { MuxRule, Source } from "./rule.js";
import { type Branch, type Choice, isChoice, treeUnder } from "./tree.js";

/** A narrower bus cannot pay for the logic that recodes its selects. */
const FEWEST_LANES = 4;
/** The estimate is rough, and the mapper wins some time back, so a rebuilt mux may seem this many levels late. */
const TOLERATED_LEVELS = 1;
/** The LUTs for the recoded selects, for each source and each mux that they replace. */
const CONTROL_LUTS = 0.5;

/** The muxes of one bit. */
interface Lane {
  readonly tree: readonly Branch[];
  /** The distinct signals that it chooses among. */
  readonly leaves: Value;
  /** The same for the trees that choose alike among their leaves. */
  readonly shape: string;
}

/** Lanes of one shape. */
interface Bus {
  readonly trees: readonly (readonly Branch[])[];
  /** Their leaves, as buses. */
  readonly inputs: readonly Value[];
  /** The inputs, by index, that become one source each. */
  readonly families: readonly (readonly number[])[];
}

/**
 * Rebuilds each tree of bus-wide muxes as one mux over its distinct inputs, with the selects recoded once
 * for the whole bus, where that takes fewer LUTs and there is time for it.
 */
export function restructureMuxes(netlist: Netlist, rule = chainRule()): void {
  expandIndexedReads(netlist, FEWEST_LANES);
  new Restructurer(netlist, rule).run();
  netlist.sweep();
  trimUnusedBits(netlist);
}

class Restructurer {
  private readonly readers: Readers;
  private readonly timing: TimingEstimate;
  private readonly builder: Builder;
  private readonly absorbed = new Set<Net>();

  constructor(
    private readonly netlist: Netlist,
    private readonly rule: MuxRule,
  ) {
    this.readers = new Readers(netlist);
    this.timing = new TimingEstimate(netlist);
    this.builder = Rewriter.over(netlist);
  }

  run(): void {
    for (const root of orderLogic(this.netlist).logic.reverse()) {
      if (!isChoice(root) || root.output.length < FEWEST_LANES) continue;
      let controlsExist = false;
      for (const bus of this.busesOf(root)) {
        if (!this.pays(bus, controlsExist) || !this.isInTime(bus)) continue;
        this.rebuild(bus);
        controlsExist = true;
      }
    }
  }

  /** The widest first. */
  private busesOf(root: Choice): Bus[] {
    const lanesByShape = new Map<string, Lane[]>();
    for (const [lane, net] of root.output.entries()) {
      if (this.absorbed.has(net)) continue;
      const described = describe(treeUnder(this.netlist, this.readers, { node: root, lane }));
      const peers = lanesByShape.get(described.shape);
      if (peers) peers.push(described);
      else lanesByShape.set(described.shape, [described]);
    }
    const buses = [...lanesByShape.values()].map((lanes): Bus => {
      const inputs = lanes[0].leaves.map((_, index) => lanes.map(({ leaves }) => leaves[index]));
      const families = gateFamilies(this.netlist, this.readers, inputs);
      return { trees: lanes.map(({ tree }) => tree), inputs, families };
    });
    return buses.sort((a, b) => b.trees.length - a.trees.length);
  }

  private pays({ trees, inputs, families }: Bus, controlsExist: boolean): boolean {
    if (inputs.length < 2) return false;
    const before = trees[0].reduce((sum, branch) => sum + lutsIn(branch), 0);
    const gatesSaved = (inputs.length - families.length) * 0.5;
    // Those are four-input LUTs. In a tree, each LUT takes in one signal fewer than it has inputs.
    const scale = 3 / (this.rule.lutInputs - 1);
    const saving = (before + gatesSaved) * scale - this.rule.luts(families.length);
    const selects = trees[0].map(({ node }) => sharedInputs(node.cell));
    const prioritised = selects.filter((group) => !areExclusive(this.netlist, group)).flat().length;
    const controls = CONTROL_LUTS * (inputs.length + selects.length + 2) + prioritised;
    return saving * trees.length > (controlsExist ? controls / 2 : controls);
  }

  private isInTime({ trees, inputs, families }: Bus): boolean {
    const { timing } = this;
    const selects = trees[0].flatMap(({ node }) => sharedInputs(node.cell));
    const levels = this.rule.levels(families.length);
    const [latest, , third = 0] = inputs.map((data) => timing.arrivalOf(data)).sort((a, b) => b - a);
    // The two latest sources enter at the last stage.
    const lastStage = families.length <= 6 ? 1 : levels - 1;
    const end = Math.max(timing.arrivalOf(selects) + 1 + levels, latest + lastStage, third + levels);
    return end <= timing.requiredOf(trees[0][0].node) + TOLERATED_LEVELS;
  }

  private rebuild({ trees, inputs, families }: Bus): void {
    const { builder, timing } = this;
    const conditions = conditionsOf(builder, trees[0]);
    const choosers = new Map(trees[0].flatMap((branch) => inputsOf(branch).map((net) => [net, branch.node])));
    const sourceOf = (index: number): Source => ({
      data: inputs[index],
      condition: conditions.get(inputs[index][0]) ?? ZERO,
      origin: choosers.get(inputs[index][0])?.origin ?? builder.origin,
    });
    const sources = families
      .toSorted(([a], [b]) => timing.arrivalOf(inputs[a]) - timing.arrivalOf(inputs[b]))
      .map((family) => mergeFamily(builder, family.map(sourceOf)));
    const rest = { high: conditions.get(ONE) ?? ZERO, matters: conditions.has(ZERO) || conditions.has(ONE) };
    const outputs = trees.map(([root]) => outputOf(root));
    this.netlist.replace(outputs, this.rule.build(builder, sources, rest));
    for (const branch of trees.flat()) this.absorbed.add(outputOf(branch));
  }
}

const outputOf = ({ node, lane }: Branch): Net => node.output[lane];
const inputsOf = ({ node, lane }: Branch): Value => laneInputs(node.cell).map((input) => input[lane]);

function describe(tree: readonly Branch[]): Lane {
  const labels = new Map<Net, string>(tree.map((branch, index) => [outputOf(branch), `b${index}`]));
  const leaves: Net[] = [];
  const labelOf = (net: Net): string => {
    if (isConstantNet(net)) return `c${net}`;
    const label = labels.get(net) ?? `${leaves.push(net)}`;
    labels.set(net, label);
    return label;
  };
  const shape = tree.map((branch) => `${branch.node.id}:${inputsOf(branch).map(labelOf)}`).join(" ");
  return { tree, leaves, shape };
}

/** About what the mapper makes of a mux bit that is left as it is. */
function lutsIn(branch: Branch): number {
  const signals = new Set(inputsOf(branch).filter((net) => !isConstantNet(net))).size;
  if (signals < 2) return signals * 0.35;
  return signals === 2 ? 0.9 : (2 * signals - 1) / 3 + 0.3;
}

function areExclusive(netlist: Netlist, selects: Value): boolean {
  const decoder = netlist.driver(selects[0]);
  const areDecoded = isKind(decoder, "match") && selects.every((net) => netlist.driver(net) === decoder);
  return selects.length === 1 || (areDecoded && new Set(selects).size === selects.length);
}

/**
 * The selects of a `parallel_case` may overlap after all, harmlessly while their arms agree. Recoded, they
 * would then name a third source, so the first is given priority, as it is in simulation.
 */
function exclusiveSelects(builder: Builder, selects: Value): Value {
  if (areExclusive(builder.netlist, selects)) return selects;
  let taken = ZERO;
  return selects.map((select) => {
    const isFirst = builder.andBits(select, builder.notBit(taken));
    taken = builder.orBits(taken, select);
    return isFirst;
  });
}

/** For each net in the tree, the condition under which it reaches the root. */
function conditionsOf(builder: Builder, tree: readonly Branch[]): Map<Net, Net> {
  const conditions = new Map<Net, Net>([[outputOf(tree[0]), ONE]]);
  for (const branch of tree) {
    builder.origin = branch.node.origin;
    const reached = conditions.get(outputOf(branch)) ?? ZERO;
    const selects = exclusiveSelects(builder, sharedInputs(branch.node.cell));
    const inputs = inputsOf(branch);
    const otherwise = inputs[selects.length];
    for (const net of new Set(inputs)) {
      if (isUndefinedNet(net)) continue;
      const takes = (isOwn: boolean): Net =>
        builder.any(selects.filter((_, arm) => (inputs[arm] === net) === isOwn));
      const taken = net === otherwise ? builder.notBit(takes(false)) : takes(true);
      conditions.set(net, builder.orBits(conditions.get(net) ?? ZERO, builder.andBits(reached, taken)));
    }
  }
  return conditions;
}
