/** Reads the dates, waits and quotas that servers put into headers. The current time is always handed in. */
@NullMarked
package dev.kyjvm.internal.format.time;

import org.jspecify.annotations.NullMarked;
