/** Sharing replies: over time by the cache, and between calls in flight by dedupe. */
@NullMarked
package dev.kyjvm.plugin.cache;

import org.jspecify.annotations.NullMarked;
