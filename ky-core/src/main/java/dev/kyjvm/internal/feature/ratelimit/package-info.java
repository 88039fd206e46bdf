/** Paces requests with a token bucket for each scope. */
@NullMarked
package dev.kyjvm.internal.feature.ratelimit;

import org.jspecify.annotations.NullMarked;
