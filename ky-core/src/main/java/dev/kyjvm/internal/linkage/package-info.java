/** Finds and explains dependencies that are missing or too old. */
@NullMarked
package dev.kyjvm.internal.linkage;

import org.jspecify.annotations.NullMarked;
