/** Decides which connection an exchange gets, and when connections are opened and closed. */
@NullMarked
package dev.kyjvm.netty.internal.pool;

import org.jspecify.annotations.NullMarked;
