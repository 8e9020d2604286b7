/**
 * Calls `finish` once on `root` and on everything below it, each after its `children`, without recursion.
 * A child that closes a cycle is still unfinished when its parent finishes.
 */
export function visitBottomUp<Item>(
  root: Item,
  seen: Set<Item>,
  children: (item: Item) => Item[],
  finish: (item: Item) => void,
): void {
  const stack: { item: Item; waiting: Item[] }[] = [];
  const enter = (item: Item): void => {
    if (seen.has(item)) return;
    seen.add(item);
    stack.push({ item, waiting: children(item) });
  };
  enter(root);
  while (stack.length > 0) {
    const { item, waiting } = stack[stack.length - 1];
    const child = waiting.pop();
    if (child !== undefined) {
      enter(child);
    } else {
      stack.pop();
      finish(item);
    }
  }
}
