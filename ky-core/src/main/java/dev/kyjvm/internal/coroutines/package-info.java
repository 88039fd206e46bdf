/** How calls run and wait in each calling style: as futures, on a blocked thread, or suspended. */
@NullMarked
package dev.kyjvm.internal.coroutines;

import org.jspecify.annotations.NullMarked;
