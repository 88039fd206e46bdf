/** Decides whether an attempt is repeated, and after what wait. */
@NullMarked
package dev.kyjvm.internal.feature.retry;

import org.jspecify.annotations.NullMarked;
