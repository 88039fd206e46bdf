/** A short tour of the library. */
@NullMarked
package dev.kyjvm.examples;

import org.jspecify.annotations.NullMarked;
