/** What options hold. */
@NullMarked
package dev.kyjvm.internal.options;

import org.jspecify.annotations.NullMarked;
