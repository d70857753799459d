import fc from 'fast-check';

// Property tests are repeatable. FUZZ_SEED and FUZZ_RUNS turn the same tests into a long run.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 2026), numRuns: Number(process.env.FUZZ_RUNS ?? 200) });
