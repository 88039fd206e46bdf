/** Takes the caller's thread-locals along to the other threads of a call. */
@NullMarked
package dev.kyjvm.internal.context;

import org.jspecify.annotations.NullMarked;
