/** Opens a connection: the look-up, the race of addresses, a proxy's tunnel and TLS. */
@NullMarked
package dev.kyjvm.netty.internal.connect;

import org.jspecify.annotations.NullMarked;
