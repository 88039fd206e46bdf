/** The circuit breaker. It uses the public API alone. */
@NullMarked
package dev.kyjvm.internal.feature.breaker;

import org.jspecify.annotations.NullMarked;
