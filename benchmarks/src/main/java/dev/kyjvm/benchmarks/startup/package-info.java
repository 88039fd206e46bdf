/** The programs whose start is timed. Each is all that a user would write, and touches nothing of the harness. */
@NullMarked
package dev.kyjvm.benchmarks.startup;

import org.jspecify.annotations.NullMarked;
