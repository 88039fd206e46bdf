/** The stages of a call. */
@NullMarked
package dev.kyjvm.internal.pipeline;

import org.jspecify.annotations.NullMarked;
