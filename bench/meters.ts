import { GCProfiler, getHeapStatistics } from 'node:v8';

/** Of the whole process, so the threads of the compiler and the garbage collector count too. */
export function cpuMsOf(work: () => void): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** Calls `work` up to `count` times, stopping early once `seconds` have passed. Returns how often it ran. */
export function repeat(work: () => void, count: number, seconds: number): number {
  const deadline = performance.now() + 1000 * seconds;
  let done = 0;
  do work();
  while (++done < count && performance.now() < deadline);
  return done;
}

/** Bytes after a full collection: all that the process occupies, and the JavaScript objects and buffers still alive. */
export async function memoryInUse(): Promise<{ resident: number; live: number }> {
  // Buffers are freed only after the collection that finds them dead.
  for (let pass = 0; pass < 3; pass++) {
    gc!();
    await new Promise((resume) => setTimeout(resume, 10));
  }
  const { rss, heapUsed, arrayBuffers } = process.memoryUsage();
  return { resident: rss, live: heapUsed + arrayBuffers };
}

/** Bytes that `work` allocates on the JavaScript heap and in buffers, whether or not they are collected meanwhile. */
export function bytesAllocatedBy(work: () => void): number {
  const inUse = (): number => {
    const { used_heap_size, external_memory } = getHeapStatistics();
    return used_heap_size + external_memory;
  };
  const profiler = new GCProfiler();
  profiler.start();
  const before = inUse();
  work();
  const grown = inUse() - before;
  return profiler
    .stop()
    .statistics.flatMap(({ beforeGC: { heapStatistics: from }, afterGC: { heapStatistics: to } }) => [
      from.usedHeapSize - to.usedHeapSize,
      from.externalMemory - to.externalMemory,
    ])
    .reduce((sum, freed) => sum + freed, grown);
}
