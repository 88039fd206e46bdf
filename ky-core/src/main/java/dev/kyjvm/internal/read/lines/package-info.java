/** Reads a body as lines of text or of JSON. */
@NullMarked
package dev.kyjvm.internal.read.lines;

import org.jspecify.annotations.NullMarked;
