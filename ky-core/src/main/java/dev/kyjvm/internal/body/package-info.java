/** Turns the bytes of a body into content. Nothing here does I/O. */
@NullMarked
package dev.kyjvm.internal.body;

import org.jspecify.annotations.NullMarked;
