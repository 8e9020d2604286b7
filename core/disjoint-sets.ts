/** Groups of the numbers below a limit: a union-find forest. The lowest number leads each group. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(limit: number) {
    this.parents = new Int32Array(limit);
    for (let member = 0; member < limit; member++) this.parents[member] = member;
  }

  join(a: number, b: number): void {
    const first = this.leader(a);
    const second = this.leader(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  readonly leader = (member: number): number => {
    const parents = this.parents;
    let current = member;
    while (parents[current] !== current) {
      parents[current] = parents[parents[current]];
      current = parents[current];
    }
    return current;
  };
}
