/** Matches hosts against proxy settings, the JVM's included. */
@NullMarked
package dev.kyjvm.internal.proxy;

import org.jspecify.annotations.NullMarked;
