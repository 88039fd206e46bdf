/** Describes a mapper of Jackson 3, which a program may lack. */
@NullMarked
package dev.kyjvm.internal.jackson.v3;

import org.jspecify.annotations.NullMarked;
