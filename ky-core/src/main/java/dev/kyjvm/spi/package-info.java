/** What plugins, codings and engines implement or hand to the library. */
@NullMarked
package dev.kyjvm.spi;

import org.jspecify.annotations.NullMarked;
