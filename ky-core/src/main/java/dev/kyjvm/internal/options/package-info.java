/** What options hold. Not API. */
@NullMarked
package dev.kyjvm.internal.options;

import org.jspecify.annotations.NullMarked;
