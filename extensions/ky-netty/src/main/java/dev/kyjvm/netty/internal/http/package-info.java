/** Carries exchanges over an open connection, in HTTP/1.1 or HTTP/2. */
@NullMarked
package dev.kyjvm.netty.internal.http;

import org.jspecify.annotations.NullMarked;
