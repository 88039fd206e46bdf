/** The rules of RFC 6265. The time is always handed in. */
@NullMarked
package dev.kyjvm.internal.cookie;

import org.jspecify.annotations.NullMarked;
