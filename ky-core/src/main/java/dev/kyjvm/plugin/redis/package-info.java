/** Stores that let many machines share a cache and a rate limit. */
@NullMarked
package dev.kyjvm.plugin.redis;

import org.jspecify.annotations.NullMarked;
