/** Reads server-sent events, and reconnects. */
@NullMarked
package dev.kyjvm.internal.read.events;

import org.jspecify.annotations.NullMarked;
