/** WebSockets: the handshake, messages, pings, closing and reconnecting. */
@NullMarked
package dev.kyjvm.internal.read.websocket;

import org.jspecify.annotations.NullMarked;
