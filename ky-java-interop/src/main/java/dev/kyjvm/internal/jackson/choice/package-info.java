/** Picks Jackson 2 or Jackson 3 for each type, where no codec is set. */
@NullMarked
package dev.kyjvm.internal.jackson.choice;

import org.jspecify.annotations.NullMarked;
