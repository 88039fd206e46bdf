/** Chooses the default engine. The engines themselves are in the packages below. */
@NullMarked
package dev.kyjvm.internal.engine;

import org.jspecify.annotations.NullMarked;
