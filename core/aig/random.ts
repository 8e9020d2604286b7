/** Marsaglia's xorshift generator: the same words on every run. */
export class Random {
  private state: number;

  constructor(seed = 0) {
    this.state = 0x2545f491 ^ Math.imul(seed, 0x85ebca6b) || 1;
  }

  word(): number {
    let state = this.state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.state = state;
    // The product breaks the linear relations between successive states, which XOR logic would see.
    return Math.imul(state, 0x9e3779b1) ^ (state >>> 16);
  }
}
