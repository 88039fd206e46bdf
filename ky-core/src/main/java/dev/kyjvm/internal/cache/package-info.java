/** The rules of RFC 9111, and which calls may share a reply. The time is always handed in. */
@NullMarked
package dev.kyjvm.internal.cache;

import org.jspecify.annotations.NullMarked;
