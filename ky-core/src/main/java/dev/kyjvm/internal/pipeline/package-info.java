/** The order of all stages. Start reading here. */
@NullMarked
package dev.kyjvm.internal.pipeline;

import org.jspecify.annotations.NullMarked;
