/** A private HTTP cache, by the rules of RFC 9111. */
@NullMarked
package dev.kyjvm.internal.feature.cache;

import org.jspecify.annotations.NullMarked;
