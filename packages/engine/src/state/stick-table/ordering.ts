/**
 * Sorts `items` in place while it yields them: a quicksort that splits a range only when its turn has come. The first
 * item costs about two passes, where a whole sort of a million entries would hold up the thread for a second.
 */
export function* inOrder(items: Int32Array, compare: (left: number, right: number) => number): Generator<number> {
  const swap = (left: number, right: number): void => {
    const item = items[left];
    items[left] = items[right];
    items[right] = item;
  };
  /** Positions that already hold their final item, the nearest last. */
  const settled = [items.length];
  for (let next = 0; next < items.length; next++) {
    for (let end = settled[settled.length - 1]; end > next; end = settled[settled.length - 1]) {
      swap(next + Math.floor(Math.random() * (end - next)), end - 1);
      let smaller = next;
      for (let position = next; position < end - 1; position++) {
        if (compare(items[position], items[end - 1]) < 0) swap(position, smaller++);
      }
      swap(smaller, end - 1);
      settled.push(smaller);
    }
    settled.pop();
    yield items[next];
  }
}
