/** Reads and validates JSON, whatever the codec. */
@NullMarked
package dev.kyjvm.internal.format.json;

import org.jspecify.annotations.NullMarked;
