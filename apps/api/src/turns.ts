/** Runs the work for each book one piece at a time, in the order asked. */
export class Turns {
  private readonly last = new Map<string | undefined, Promise<unknown>>();

  take<T>(book: string | undefined, work: () => Promise<T>): Promise<T> {
    const turn = (this.last.get(book) ?? Promise.resolve()).then(work, work);
    this.last.set(book, turn);
    return turn.finally(() => {
      if (this.last.get(book) === turn) this.last.delete(book);
    });
  }
}
