/** Undoes content codings, such as gzip. Nothing here does I/O. */
@NullMarked
package dev.kyjvm.internal.format.coding;

import org.jspecify.annotations.NullMarked;
