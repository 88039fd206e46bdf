/** What all reads of a body as a stream of items share. */
@NullMarked
package dev.kyjvm.internal.read.items;

import org.jspecify.annotations.NullMarked;
