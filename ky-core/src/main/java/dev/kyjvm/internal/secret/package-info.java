/** Finds the secrets of a request, and masks them where a server echoes them. */
@NullMarked
package dev.kyjvm.internal.secret;

import org.jspecify.annotations.NullMarked;
