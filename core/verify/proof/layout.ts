import { Aig, FALSE, type Literal, negate, TRUE } from "../../aig/aig.js";
import { Prover } from "../../aig/prover.js";
import { Random } from "../../aig/random.js";
import { popCount } from "../../aig/truth-table.js";
import { Frames } from "../machine/frames.js";
import type { Store, StoreWrite } from "../machine/machine.js";
import type { Product } from "../machine/product.js";
import type { Word } from "../machine/words.js";
import type { Classes } from "./classes.js";
import type { AddressBit, Link } from "./links.js";
import { Owners } from "./owners.js";
import { type Patterns, sampleModels, simulatePatterns } from "./patterns.js";
import { AnyState } from "./starts.js";

const RANDOM_WORDS = 16;
/** How many words of patterns in which a column is written it takes to tell its bits apart. */
const AIMED_WORDS = 4;
const FEWEST_SAMPLES = 6;
const CONFLICTS = 1000;

/** A write port at one step of the frames. Its masks count only at the clock's edge, and not for data that is x. */
interface Access {
  readonly store: Store;
  readonly address: Word;
  readonly data: Word;
  readonly masks: Word;
}

interface Placement extends Omit<Link, "latePorts" | "ownerFlags"> {
  /** The write of the source that showed it. */
  readonly write: Access;
}

/** Guesses the links, by watching where the two sides put what they write. It knows nothing of how they were mapped. */
export function findLinks(product: Product, classes: Classes): Link[] {
  const { machine } = product;
  const rams = machine.stores.filter(({ side }) => side === "netlist");
  const memories = machine.stores.filter(({ side }) => side === "source");
  if (rams.length === 0 || memories.length === 0) return [];
  const isLive = machine.influence(product.observations.map(({ netlist }) => netlist));
  const finder = new LayoutFinder(product, classes, memories);
  const links = rams.flatMap((ram) => {
    const reads = machine.reads.filter(({ store }) => store === ram);
    const columns = [...(ram.writes[0]?.data.keys() ?? [])].filter((column) =>
      reads.some(({ data }) => isLive[data[column] >> 1]),
    );
    return finder.linksOf(ram, columns);
  });
  const inRam = memories.filter((memory) => links.some((link) => link.memory === memory));
  return [...links, ...inRam.flatMap((memory) => finder.constantColumnsOf(memory))];
}

class LayoutFinder {
  private readonly aig = new Aig();
  private readonly frames: Frames;
  private readonly random = new Random();
  private readonly prover: Prover;
  private readonly sourceWrites: Access[];
  /** For each port of a RAM, what it writes at once and a step later. */
  private readonly ramWrites = new Map<StoreWrite, [Access, Access]>();
  private readonly randomPatterns: Patterns[];
  /** The last masks that patterns were aimed at. The columns that share one are mostly neighbours. */
  private readonly aimed = new Map<Literal, Patterns[]>();

  private readonly owners: Owners;

  constructor({ machine, pairedLatches }: Product, classes: Classes, memories: readonly Store[]) {
    const { aig } = this;
    this.frames = new Frames(machine, aig, new AnyState(aig, "defined"), classes.leaders());
    this.prover = new Prover(aig, { conflicts: CONFLICTS, coneSize: Number.POSITIVE_INFINITY });
    this.sourceWrites = memories.flatMap((store) =>
      store.writes.filter(({ wild }) => !wild).map((port) => this.accessOf(store, port, 0)),
    );
    for (const store of machine.stores.filter(({ side }) => side === "netlist")) {
      for (const port of store.writes)
        this.ramWrites.set(port, [this.accessOf(store, port, 0), this.accessOf(store, port, 1)]);
    }
    const mayHaveBanks = this.sourceWrites.length > memories.length;
    const unpaired = machine.latches
      .filter(({ role, literal }) => mayHaveBanks && role === "netlist" && !pairedLatches.has(literal))
      .map(({ literal }) => ({ literal, now: this.frames.at(0, literal), next: this.frames.at(1, literal) }));
    this.randomPatterns = Array.from({ length: RANDOM_WORDS }, () => simulatePatterns(aig, this.random));
    const keepers = unpaired.filter(({ now, next }) => mostlyKeepsItsLevel(this.randomPatterns, now, next));
    this.owners = new Owners(aig, this.prover, this.random, keepers);
  }

  linksOf(ram: Store, columns: readonly number[]): Link[] {
    const latePorts: StoreWrite[] = [];
    const placements = ram.writes.flatMap((port) => {
      const [now, later] = this.ramWrites.get(port) as [Access, Access];
      const direct = columns.flatMap((column) => this.placementsOf(now, column));
      const isConvincing = 2 * columnsIn(direct) >= columns.length;
      const late = isConvincing ? [] : columns.flatMap((column) => this.placementsOf(later, column));
      // A late port matches at once only by chance. A direct one also matches a step later, if its bus holds still.
      const isLate = columnsIn(late) > 2 * columnsIn(direct);
      if (isLate) latePorts.push(port);
      return isLate ? late : direct;
    });
    const distinct = new Map<string, Link>();
    for (const placement of placements.sort((a, b) => reachOf(a) - reachOf(b))) {
      const { ramColumn, memory, column } = placement;
      distinct.set(`${ramColumn} ${column} ${memory.name}`, {
        ...placement,
        latePorts,
        ownerFlags: this.ownerFlagsOf(placement),
      });
    }
    return [...distinct.values()];
  }

  /** The columns to which only one level is ever written. They need no RAM. */
  constantColumnsOf(memory: Store): Link[] {
    const writes = this.sourceWrites.filter(({ store }) => store === memory);
    const address = writes[0].address.map((_, row) => ({ row }));
    const plain = { ram: memory, memory, address, rowLevels: [], latePorts: [], ownerFlags: undefined };
    return writes[0].data.flatMap((_, column) => {
      const isAlways = (level: Literal): boolean =>
        writes.every(({ data, masks }) => masks[column] === FALSE || data[column] === level);
      const level = [FALSE, TRUE].find(isAlways);
      return level === undefined ? [] : [{ ...plain, ramColumn: column, column, level }];
    });
  }

  private ownerFlagsOf({ write, column, memory }: Placement): Word[] | undefined {
    const ports = this.sourceWrites.filter(({ store }) => store === memory);
    const writes = ports.map(({ address, masks }) => ({ address, mask: masks[column] }));
    return this.owners.flagsOf(writes[ports.indexOf(write)], writes, memory.depth);
  }

  private accessOf(store: Store, port: StoreWrite, step: number): Access {
    const { frames, aig } = this;
    const fires = frames.at(0, port.fires);
    const isDefined = (column: number): Literal =>
      negate(frames.at(step, port.data[store.width + column] ?? FALSE));
    const masks = frames
      .all(step, port.mask.slice(0, store.width))
      .map((mask, column) => aig.and(aig.and(mask, fires), isDefined(column)));
    const data = frames.all(step, port.data.slice(0, store.width));
    return { store, address: frames.all(step, port.address), data, masks };
  }

  /** Patterns, of which enough have `mask` high. */
  private patternsFor(mask: Literal): Patterns[] {
    const { aig, prover, random, randomPatterns, aimed } = this;
    if (randomPatterns.reduce((hits, patterns) => hits + popCount(patterns(mask)), 0) >= 32 * AIMED_WORDS)
      return randomPatterns;
    const aim = (): Patterns[] => {
      const models = sampleModels(aig, prover, random, mask, 32);
      return models.length > 0 ? [simulatePatterns(aig, random, models)] : [];
    };
    const found = aimed.get(mask) ?? Array.from({ length: AIMED_WORDS }, aim).flat();
    if (aimed.size > 64) aimed.clear();
    aimed.set(mask, found);
    return [...found, ...randomPatterns];
  }

  private placementsOf(access: Access, ramColumn: number): Placement[] {
    const [mask, data] = [access.masks[ramColumn], access.data[ramColumn]];
    if (mask === FALSE) return [];
    const all = this.patternsFor(mask);
    return this.sourceWrites.flatMap((write) =>
      write.masks.flatMap((sourceMask, column) => {
        const lanesOf = (patterns: Patterns): number => patterns(mask) & patterns(sourceMask);
        const agree = (a: Literal, b: Literal): boolean =>
          all.every((patterns) => ((patterns(a) ^ patterns(b)) & lanesOf(patterns)) === 0);
        if (!agree(data, write.data[column])) return [];
        if (all.reduce((count, patterns) => count + popCount(lanesOf(patterns)), 0) < FEWEST_SAMPLES)
          return [];
        const mapping = matchAddresses(access.address, write.address, agree);
        return mapping
          ? [{ ram: access.store, ramColumn, memory: write.store, column, write, ...mapping }]
          : [];
      }),
    );
  }
}

/** Explains each bit of the memory's address as a constant or as a bit of the row's, and the rest as constants. */
function matchAddresses(
  row: Word,
  address: Word,
  agree: (a: Literal, b: Literal) => boolean,
): Pick<Link, "address" | "rowLevels"> | undefined {
  const levelOf = (bit: Literal): Literal | undefined => [0, 1].find((level) => agree(bit, level));
  const rowLevels = row.map(levelOf);
  const unused = new Set([...row.keys()].filter((at) => rowLevels[at] === undefined));
  const bits: AddressBit[] = [];
  for (const bit of address) {
    const level = levelOf(bit);
    const twin = [...unused].find((at) => agree(row[at], bit));
    if (level !== undefined) bits.push({ level });
    else if (twin !== undefined && unused.delete(twin)) bits.push({ row: twin });
    else return undefined;
  }
  return unused.size === 0 ? { address: bits, rowLevels } : undefined;
}

const columnsIn = (placements: readonly Placement[]): number =>
  new Set(placements.map(({ ramColumn }) => ramColumn)).size;

const reachOf = ({ address }: Placement): number => address.filter((bit) => "row" in bit).length;

function mostlyKeepsItsLevel(all: readonly Patterns[], now: Literal, next: Literal): boolean {
  const changes = all.reduce((count, patterns) => count + popCount(patterns(now) ^ patterns(next)), 0);
  return changes < 4 * all.length;
}
