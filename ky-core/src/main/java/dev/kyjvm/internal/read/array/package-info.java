/** Reads the items of a JSON array as a stream. */
@NullMarked
package dev.kyjvm.internal.read.array;

import org.jspecify.annotations.NullMarked;
