import { grown } from "../aig/aig.js";

const DECAY = 0.92;
const LARGEST_ACTIVITY = 1e100;
const ABSENT = -1;

/** Variables by how often they took part in recent conflicts (VSIDS), in a binary heap. */
export class VariableHeap {
  size = 0;
  private heap = new Int32Array(0);
  private places = new Int32Array(0);
  private activities = new Float64Array(0);
  private increment = 1;

  reserve(capacity: number): void {
    const activities = new Float64Array(capacity);
    activities.set(this.activities);
    this.activities = activities;
    this.heap = grown(this.heap, capacity);
    this.places = grown(this.places, capacity);
  }

  /** Forgets all about a variable that is not in the heap. */
  introduce(variable: number): void {
    this.activities[variable] = 0;
    this.places[variable] = ABSENT;
  }

  clear(): void {
    while (this.size > 0) this.places[this.heap[--this.size]] = ABSENT;
  }

  insert(variable: number): void {
    if (this.places[variable] === ABSENT) this.siftUp(variable, this.size++);
  }

  removeMostActive(): number {
    const { heap, places, activities } = this;
    const top = heap[0];
    const moved = heap[--this.size];
    let place = 0;
    for (let child = 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activities[moved]) break;
      heap[place] = heap[child];
      places[heap[place]] = place;
      place = child;
    }
    heap[place] = moved;
    places[moved] = place;
    places[top] = ABSENT;
    return top;
  }

  bump(variable: number): void {
    this.activities[variable] += this.increment;
    if (this.places[variable] !== ABSENT) this.siftUp(variable, this.places[variable]);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < LARGEST_ACTIVITY) return;
    for (let variable = 0; variable < this.activities.length; variable++) {
      this.activities[variable] /= LARGEST_ACTIVITY;
    }
    this.increment /= LARGEST_ACTIVITY;
  }

  private siftUp(variable: number, from: number): void {
    const { heap, places, activities } = this;
    let place = from;
    for (; place > 0 && activities[heap[(place - 1) >> 1]] < activities[variable]; place = (place - 1) >> 1) {
      heap[place] = heap[(place - 1) >> 1];
      places[heap[place]] = place;
    }
    heap[place] = variable;
    places[variable] = place;
  }
}
