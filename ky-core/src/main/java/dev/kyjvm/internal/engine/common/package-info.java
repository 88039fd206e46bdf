/** What the adapters of the engines share. */
@NullMarked
package dev.kyjvm.internal.engine.common;

import org.jspecify.annotations.NullMarked;
