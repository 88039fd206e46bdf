/** Lets the caller choose the read after seeing the response's head. */
@NullMarked
package dev.kyjvm.internal.read.open;

import org.jspecify.annotations.NullMarked;
