/** Describes a mapper of Jackson 2. */
@NullMarked
package dev.kyjvm.internal.jackson.v2;

import org.jspecify.annotations.NullMarked;
