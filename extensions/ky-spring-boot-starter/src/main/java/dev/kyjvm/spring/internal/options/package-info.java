/** Turns the properties of a client into its options. */
@NullMarked
package dev.kyjvm.spring.internal.options;

import org.jspecify.annotations.NullMarked;
