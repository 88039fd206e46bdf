/** Makes the engine the default. */
@NullMarked
package dev.kyjvm.netty.internal;

import org.jspecify.annotations.NullMarked;
