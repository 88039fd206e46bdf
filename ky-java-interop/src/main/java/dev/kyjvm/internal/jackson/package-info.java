/** What Jackson 2 and Jackson 3 share: the type check and the errors. Nothing here refers to either one's databind. */
@NullMarked
package dev.kyjvm.internal.jackson;

import org.jspecify.annotations.NullMarked;
