// Alpine ships no types. This is the part of it that the example uses.
declare module 'alpinejs' {
  interface Magics {
    $refs: Record<string, HTMLElement>;
  }
  const Alpine: {
    data<Argument, Data>(
      name: string,
      create: (argument: Argument) => Data & ThisType<Data & Magics>,
    ): void;
    start(): void;
  };
  export default Alpine;
}
