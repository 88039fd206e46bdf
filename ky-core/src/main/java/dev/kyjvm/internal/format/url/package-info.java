/** The WHATWG URL Standard, as far as http and https need it. */
@NullMarked
package dev.kyjvm.internal.format.url;

import org.jspecify.annotations.NullMarked;
