/** Lets identical calls in flight share one exchange. */
@NullMarked
package dev.kyjvm.internal.feature.dedupe;

import org.jspecify.annotations.NullMarked;
