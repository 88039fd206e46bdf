/** Collects, copies and digests bytes. */
@NullMarked
package dev.kyjvm.internal.format.bytes;

import org.jspecify.annotations.NullMarked;
