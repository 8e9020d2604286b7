// A circuit of any size for the scaling figures: a chain of 16-bit multiply-and-add steps, as binary AIGER.
const WIDTH = 16;

export function multipliers(andCount) {
  const inputCount = 64 * WIDTH;
  const bytes = [];
  let variables = inputCount;
  const pack = (value) => {
    let rest = value;
    for (; rest >= 128; rest >>= 7) bytes.push(128 | (rest & 127));
    bytes.push(rest);
  };
  const and = (a, b) => {
    pack(2 * ++variables - Math.max(a, b));
    pack(Math.abs(a - b));
    return 2 * variables;
  };
  const addBits = (a, b) => {
    const carry = and(a, b);
    return [and(carry ^ 1, and(a ^ 1, b ^ 1) ^ 1), carry];
  };
  const inputWord = (index) =>
    Array.from({ length: WIDTH }, (_, bit) => 2 * (1 + (index % 64) * WIDTH + bit));

  let word = inputWord(0);
  for (let step = 1; variables - inputCount < andCount; step++) {
    const sum = inputWord(step + 7);
    inputWord(step).forEach((factor, row) => {
      let carry = word[row];
      for (let column = 0; column < WIDTH; column++) {
        const at = (row + column) % WIDTH;
        const [partial, first] = addBits(sum[at], and(word[column], factor));
        const [total, second] = addBits(partial, carry);
        sum[at] = total;
        carry = and(first ^ 1, second ^ 1) ^ 1;
      }
    });
    word = sum;
  }
  const header = `aig ${variables} ${inputCount} 0 ${WIDTH} ${variables - inputCount}\n${word.join("\n")}\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(bytes)]);
}
