/** The stages of a call. Not API. */
@NullMarked
package dev.kyjvm.internal.pipeline;

import org.jspecify.annotations.NullMarked;
