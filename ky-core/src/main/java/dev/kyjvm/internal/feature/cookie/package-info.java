/** Sends and stores cookies, by the rules of RFC 6265. */
@NullMarked
package dev.kyjvm.internal.feature.cookie;

import org.jspecify.annotations.NullMarked;
