/** Benchmarks, the soak and the fuzzers. Not published. */
@NullMarked
package dev.kyjvm.benchmarks;

import org.jspecify.annotations.NullMarked;
