/** The internal state of public objects, which the library reads and users cannot. */
@NullMarked
package dev.kyjvm.internal.access;

import org.jspecify.annotations.NullMarked;
