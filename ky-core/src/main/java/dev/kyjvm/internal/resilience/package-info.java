/** The state of breakers, buckets and budgets. The time is always handed in. */
@NullMarked
package dev.kyjvm.internal.resilience;

import org.jspecify.annotations.NullMarked;
