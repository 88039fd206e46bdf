/** The event loops, and the threads for what must not run on them. */
@NullMarked
package dev.kyjvm.netty.internal.threads;

import org.jspecify.annotations.NullMarked;
