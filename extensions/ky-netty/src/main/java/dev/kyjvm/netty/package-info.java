/** An engine on Netty, which is the default engine wherever this module is on the class path. */
@NullMarked
package dev.kyjvm.netty;

import org.jspecify.annotations.NullMarked;
