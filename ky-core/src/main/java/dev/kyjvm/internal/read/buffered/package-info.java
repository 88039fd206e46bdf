/** Reads a body that is whole and in memory. */
@NullMarked
package dev.kyjvm.internal.read.buffered;

import org.jspecify.annotations.NullMarked;
