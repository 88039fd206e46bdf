/** Bounds the time of each attempt, and of the whole call. */
@NullMarked
package dev.kyjvm.internal.feature.timeout;

import org.jspecify.annotations.NullMarked;
