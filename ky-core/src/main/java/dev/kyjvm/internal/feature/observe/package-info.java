/** Tells listeners and tracing about a call, and masks what logs show of it. */
@NullMarked
package dev.kyjvm.internal.feature.observe;

import org.jspecify.annotations.NullMarked;
