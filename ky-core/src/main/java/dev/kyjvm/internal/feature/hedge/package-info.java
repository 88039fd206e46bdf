/** The hedge. It uses the public API alone. */
@NullMarked
package dev.kyjvm.internal.feature.hedge;

import org.jspecify.annotations.NullMarked;
