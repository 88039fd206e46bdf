/** WebSockets, each on a connection of its own outside the pool. */
@NullMarked
package dev.kyjvm.netty.internal.websocket;

import org.jspecify.annotations.NullMarked;
