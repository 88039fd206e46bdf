/** Matches hosts against proxy settings, the JVM's included. */
@NullMarked
package dev.kyjvm.internal.address;

import org.jspecify.annotations.NullMarked;
