/** Decides whether to try again and how long to wait first. The time is always handed in. */
@NullMarked
package dev.kyjvm.internal.retry;

import org.jspecify.annotations.NullMarked;
