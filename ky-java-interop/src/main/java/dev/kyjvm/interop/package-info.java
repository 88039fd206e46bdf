/** The Java API: futures, blocking calls and Jackson. */
@NullMarked
package dev.kyjvm.interop;

import org.jspecify.annotations.NullMarked;
