/** For extensions: content codings, the default engine, and the identity that a cache knows them by. */
@NullMarked
package dev.kyjvm.spi;

import org.jspecify.annotations.NullMarked;
